# shellcheck shell=bash
# The Test Anything Protocol for scripts, which start with
#     . "${top_srcdir:?}/tests/tap.sh"
# `make check` sets $NSDQUAD (the command), $top_srcdir and $top_builddir, all absolute.
# $scratch is an empty directory that is removed at exit.

: "${NSDQUAD:=${top_builddir:-$PWD}/nsdquad}"
tap_tests=0
tap_failures=0
scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT

# tap_ok NAME COMMAND...: the fact NAME holds if the command succeeds. Its output goes to the log.
tap_ok() {
    local tap_name=$1
    shift
    tap_tests=$((tap_tests + 1))
    if "$@" >&2; then
        echo "ok $tap_tests - $tap_name"
    else
        tap_failures=$((tap_failures + 1))
        echo "not ok $tap_tests - $tap_name"
        return 1
    fi
}

# tap_is NAME GOT EXPECTED
tap_is() {
    tap_ok "$1" test "$2" = "$3" || tap_note "got: $2"$'\n'"expected: $3"
}

# tap_skip NAME REASON
tap_skip() {
    tap_tests=$((tap_tests + 1))
    echo "ok $tap_tests - $1 # SKIP $2"
}

# tap_skip_all REASON: ends a script that has reported nothing yet.
tap_skip_all() {
    echo "1..0 # SKIP $1"
    exit 0
}

tap_note() {
    printf '%s\n' "$*" | sed 's/^/# /'
}

tap_done() {
    echo "1..$tap_tests"
    exit $((tap_failures > 0))
}
