#!/bin/bash
# Compiler flags that would make the error bounds false are refused.
. "${top_srcdir:?}/tests/tap.sh"

read -ra compile <<<"${CC:?}"
cd "$scratch" || exit

# configure refuses a source tree that is itself configured, so it gets one of links.
mkdir source
ln -s "$top_srcdir"/{build-aux,include} source
cp "$top_srcdir/configure" source

is_refused() {
    ! "$@" >output.txt 2>&1 && grep 'needs IEEE arithmetic' output.txt
}

for setting in 'CFLAGS=-O2 -ffast-math' CFLAGS=-Ofast CPPFLAGS=-ffinite-math-only LDFLAGS=-ffast-math; do
    tap_ok "configure refuses $setting" is_refused source/configure CC="$CC" "$setting"
done

printf '#!/bin/sh\nexec %s -ffast-math "$@"\n' "$CC" >fast-cc
chmod +x fast-cc
tap_ok "configure refuses a compiler whose default is fast math" is_refused source/configure CC="$PWD/fast-cc"
tap_ok "fast math that is given to make stops the compiler" \
    is_refused "${compile[@]}" -ffast-math -E "${top_builddir:?}/config.h"
tap_done
