#!/bin/bash
# The library's threads in programs that have threads or processes of their own.
. "${top_srcdir:?}/tests/tap.sh"

unset "${!OMP_@}"
read -ra compile <<<"${CC:?} ${CFLAGS:-} ${LDFLAGS:-}"
export NSDQUAD_LIBRARY=${top_builddir:?}/.libs/libnsdquad.so

fact="Python's multiprocessing works after an integral"
if "${PYTHON:?}" -c '' 2>/dev/null && [ -f "$NSDQUAD_LIBRARY" ] && [[ ${CFLAGS:-} != *-fsanitize* ]]; then
    tap_ok "$fact" env PYTHONPATH="$top_srcdir/bindings/python" \
        "$PYTHON" -B "$top_srcdir/tests/base/multiprocess.py"
else
    tap_skip "$fact" "no Python, or no shared library that it can load"
fi

fact="where OpenMP binds the caller to one core, the library's threads have all, and stay out of its regions"
if [ "$(uname)" = Linux ] && echo 'int main(void) { return 0; }' |
    "${compile[@]}" -fopenmp -x c - -o "$scratch/host" 2>/dev/null; then
    "${compile[@]}" -fopenmp -I"$top_builddir" -I"$top_srcdir/src" "$top_srcdir/tests/base/openmp_host.c" \
        "$top_srcdir"/src/base/{cores,thread}.c -o "$scratch/host"
    tap_is "$fact" "$(OMP_PROC_BIND=true OMP_PLACES=threads "$scratch/host")" "1 $(nproc) $(nproc) 1"
else
    tap_skip "$fact" "needs Linux and a compiler with OpenMP"
fi
tap_done
