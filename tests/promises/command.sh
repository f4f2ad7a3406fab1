#!/bin/bash
# The command keeps each release's flags and fields, and opens its files. The tests are the functions
# of test_*.py, and each argument keeps only those whose names hold it.
. "${top_srcdir:?}/tests/tap.sh"

: "${PYTHON:=python3}"
"$PYTHON" -c '' || tap_skip_all "python3 is not installed"
NSDQUAD=$NSDQUAD "$PYTHON" -B "$top_srcdir/tests/cli/driver.py" "$top_srcdir/tests/promises" "$scratch" "$@"
