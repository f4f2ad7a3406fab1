#!/bin/bash
# Programs that were written against each release work with today's library.
. "${top_srcdir:?}/tests/tap.sh"

lib=${top_builddir:?}/.libs
[ -f "$lib/libnsdquad.so" ] || tap_skip_all "no shared library"
read -ra compile <<<"${CC:?} ${CFLAGS:-}"
read -ra search <<<"${CPPFLAGS:-} -L$lib -Wl,-rpath,$lib ${LDFLAGS:-}"
read -ra libraries <<<"-lnsdquad ${NSD_PUBLIC_LIBS:?} -lm"
export LD_LIBRARY_PATH=$lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
cd "$scratch" || exit

# client_holds RELEASE HEADER-FOLDER
client_holds() {
    "${compile[@]}" -std=c11 -Werror=implicit-function-declaration -Werror=incompatible-pointer-types \
        -I"$2" "${search[@]}" "$1/client.c" -o client "${libraries[@]}" && ./client "$1/wave.nsd"
}

for release in "$top_srcdir"/tests/promises/[0-9]*; do
    version=$(basename "$release")
    tap_ok "a C program built with the header of $version works" client_holds "$release" "$release"
    tap_is "it asks for libnsdquad.so.1" \
        "$(objdump -p client | awk '$1 == "NEEDED" && /nsdquad/ { print $2 }')" libnsdquad.so.1
    tap_is "it calls every function of that header" "$(nm -D -u client | grep -o 'nsd_[a-z_]*' | sort)" \
        "$(sed -n 's/^NSD_API [^(]*\(nsd_[a-z_]*\)(.*/\1/p' "$release/nsdquad.h" | sort)"
    tap_ok "it works when built with today's header" client_holds "$release" "$top_srcdir/include"

    fact="a Python program written against $version works"
    if "${PYTHON:?}" -c 'import mpmath, numpy' 2>/dev/null && [[ ${CFLAGS:-} != *-fsanitize* ]]; then
        tap_ok "$fact" env NSDQUAD_LIBRARY="$lib/libnsdquad.so" PYTHONPATH="$top_srcdir/bindings/python" \
            "$PYTHON" -B "$release/client.py"
    else
        tap_skip "$fact" "no Python with NumPy and mpmath, or a sanitized library"
    fi
done
tap_done
