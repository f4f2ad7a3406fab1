# shellcheck shell=bash
# Completion for nsdquad. The flags are read from the command's own --help.

_nsdquad() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    case $previous in
    --mode) words='certified mp double' ;;
    --weight) words='plain matched' ;;
    --part) words='all central boundary' ;;
    --scheme) words='polar cartesian cartesian-polar' ;;
    --inputs) words='decimal binary64' ;;
    --poles) words='refuse principal' ;;
    --parts) words='basic whole special piecewise complex contour principal bem all' ;;
    --shard) words=auto ;;
    *)
        if ((COMP_CWORD == 1)); then
            words='integrate gauss path table merge verify --help --version'
        elif [[ $current == -* ]]; then
            words="--help $("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
                grep '^  -' | grep -o -- '--[a-z][a-z-]*' | sort -u)"
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _nsdquad nsdquad
