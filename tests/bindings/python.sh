#!/bin/bash
. "${top_srcdir:?}/tests/tap.sh"

"${PYTHON:?}" -c 'import mpmath, numpy' 2>/dev/null || tap_skip_all "no Python with NumPy and mpmath"
[[ ${CFLAGS:-} != *-fsanitize* ]] || tap_skip_all "Python cannot load a sanitized library"
export NSDQUAD_LIBRARY=${top_builddir:?}/.libs/libnsdquad.so
[ -f "$NSDQUAD_LIBRARY" ] || tap_skip_all "no shared library"
PYTHONPATH=$top_srcdir/bindings/python "$PYTHON" -B "$top_srcdir/tests/bindings/python_facts.py"
