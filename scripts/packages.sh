#!/bin/sh
# usage: packages.sh missing PACKAGE...   prints those Debian packages that are not installed
#        packages.sh install PACKAGE...   installs them, with all output on standard error
# On systems without dpkg nothing is known to be missing, and configure names what it cannot find.
set -eu

# From version 3, FLINT holds Arb, whose own package is gone.
flint_holds_arb() {
    version=$(dpkg-query -W -f '${Version}' libflint-dev 2>/dev/null) || version=
    [ -n "$version" ] || version=$(LC_ALL=C apt-cache policy libflint-dev 2>/dev/null | sed -n 's/ *Candidate: //p')
    case ${version#*:} in [3-9].*) return 0 ;; *) return 1 ;; esac
}

missing() {
    command -v dpkg-query >/dev/null || return 0
    installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null) || true
    for package in "$@"; do
        if printf '%s\n' "$installed" | grep -qxF "$package installed"; then
            continue
        fi
        [ "$package" = libflint-arb-dev ] && flint_holds_arb || printf '%s ' "$package"
    done
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "There is no sudo here. As root, run: apt-get install $wanted"
        return 1
    fi
}

install() {
    wanted=$(missing "$@")
    [ -n "$wanted" ] || return 0
    echo "Installing the missing packages: $wanted"
    # One broken source of packages should not stop the others.
    as_root apt-get -qq update || true
    wanted=$(missing "$@")
    # shellcheck disable=SC2086 # a list of words
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=300 \
        --no-install-recommends install $wanted
}

action=$1
shift
case $action in
missing) missing "$@" ;;
install) install "$@" >&2 </dev/null ;;
*) exit 2 ;;
esac
