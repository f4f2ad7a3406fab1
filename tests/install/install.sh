#!/bin/bash
# Installs into a scratch root, and uses the result as a user would.
. "${top_srcdir:?}/tests/tap.sh"

command -v pkg-config >/dev/null || tap_skip_all "no pkg-config"
[ -f "${top_builddir:?}/.libs/libnsdquad.so" ] || tap_skip_all "no shared library"
root=$scratch/root
lib=$root${libdir:?}
header=$root${includedir:?}/nsdquad.h
read -ra compile <<<"${CC:?} ${CPPFLAGS:-} ${CFLAGS:-} ${LDFLAGS:-}"
read -ra compile_cxx <<<"${CXX:-c++} ${CPPFLAGS:-} ${CFLAGS:-} ${LDFLAGS:-}"
cd "$scratch" || exit

run_make() {
    MAKEFLAGS='' "${MAKE:-make}" -s -C "$top_builddir" "$1" DESTDIR="$root"
}

flags() {
    PKG_CONFIG_PATH=$lib/pkgconfig pkg-config --define-variable=libdir="$lib" \
        --define-variable=includedir="$root$includedir" "$@" nsdquad
}

prints() {
    local pattern=$1
    shift
    "$@" >output.txt
    local status=$?
    cat output.txt
    [ "$status" -eq 0 ] && grep -Eq -- "$pattern" output.txt
}

tap_ok "make install succeeds" run_make install
read -ra shared_flags <<<"$(flags --cflags --libs)"
read -ra static_flags <<<"$(flags --cflags --libs --static | sed 's/-lnsdquad/-l:libnsdquad.a/')"

tap_ok "the installed command integrates the duct" prints '4\.457996435259653543776710544' \
    "$root${bindir:?}/nsdquad" integrate -f 'y*cos(x)/r' -g r --domain 'box(0,1,0,2)' --omega 100
tap_ok "the installed command finds the installed suite" prints '^ok 1 - paper-duct, omega = 1 # SKIP' \
    env NSDQUAD_REFERENCE= "$root$bindir/nsdquad" verify --suite --only paper-duct --run 'sed s/.*/skip/'
tap_ok "the shared library has a versioned name" prints 'SONAME.*libnsdquad\.so\.[0-9]+' \
    objdump -p "$lib/libnsdquad.so"
tap_is "it exports the header's functions and nothing else" \
    "$(nm -D --defined-only "$lib/libnsdquad.so" | awk '{ print $3 }' | sort)" \
    "$(sed -n 's/^NSD_API [^(]*\(nsd_[a-z_]*\)(.*/\1/p' "$header" | sort)"

# Each example must print a line that matches each of its patterns in examples.txt.
example_holds() {
    "${compile[@]}" -Wall -Wextra -Werror "$top_srcdir/docs/examples/$1.c" -o "$1" "${shared_flags[@]}" -lm &&
        prints . "./$1" || return
    local pattern count=0
    while read -r pattern; do
        grep -Eq -- "$pattern" output.txt || { echo "no line matches $pattern" && return 1; }
        count=$((count + 1))
    done < <(sed -n "s/^$1  *//p" "$top_srcdir/tests/install/examples.txt")
    [ "$count" -gt 0 ]
}
for source in "$top_srcdir"/docs/examples/*.c; do
    name=$(basename "$source" .c)
    tap_ok "the example $name.c builds with pkg-config and prints the known values" example_holds "$name"
done

static_holds() {
    "${compile[@]}" "$top_srcdir/docs/examples/sweep.c" -o static "${static_flags[@]}" &&
        ! objdump -p static | grep 'NEEDED.*nsdquad' && prints '4\.457996435259653543776710544' ./static
}
if [ -f "$lib/libnsdquad.a" ]; then
    tap_ok "a program links with the static library" static_holds
    tap_is "the static library defines only nsd_ names" \
        "$(nm -g --defined-only "$lib/libnsdquad.a" | awk 'NF == 3 && $3 !~ /^(nsd_|_|\.)/ { print $3 }')" ""
fi

cxx_holds() {
    "${compile_cxx[@]}" -Wall -Wextra -pedantic -Werror -x c++ "$top_srcdir/docs/examples/gauss.c" -o cxx \
        "${shared_flags[@]}" && prints '0\.443113462726' ./cxx
}
if command -v "${compile_cxx[0]}" >/dev/null; then
    tap_ok "the header serves C++" cxx_holds
else
    tap_skip "the header serves C++" "no C++ compiler"
fi

if "${PYTHON:?}" -c '' 2>/dev/null && [[ ${CFLAGS:-} != *-fsanitize* ]]; then
    tap_ok "the installed Python module loads" prints '^3\.41421356237309504880' \
        env LD_LIBRARY_PATH="$lib" PYTHONPATH="$root${pythondir:?}" \
        "$PYTHON" -c 'import nsdquad; print(nsdquad.gauss(1, 2)[0][1].real)'
else
    tap_skip "the installed Python module loads" "no Python, or a sanitized library"
fi

run_make uninstall >&2
tap_is "make uninstall leaves no file" "$(find "$root" ! -type d)" ""
tap_done
