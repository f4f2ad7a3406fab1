#!/bin/bash
# Runs the command as its users do. The tests are the functions of test_*.py, and each argument
# keeps only those whose names hold it.
# shellcheck source=tests/tap.sh
. "${top_srcdir:?}/tests/tap.sh"

: "${PYTHON:=python3}"
"$PYTHON" -c '' || tap_skip_all "python3 is not installed"
NSDQUAD=$NSDQUAD "$PYTHON" -B "$top_srcdir/tests/cli/driver.py" "$top_srcdir/tests/cli" "$scratch" "$@"
