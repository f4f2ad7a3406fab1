# NSD_CHECK_FLAGS(FLAGS, IF-ACCEPTED, [IF-NOT])
AC_DEFUN([NSD_CHECK_FLAGS], [
AC_MSG_CHECKING([whether $CC accepts $1])
nsd_saved_cflags=$CFLAGS
CFLAGS="$CFLAGS -Werror $1"
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])], [nsd_accepted=yes], [nsd_accepted=no])
CFLAGS=$nsd_saved_cflags
AC_MSG_RESULT([$nsd_accepted])
AS_IF([test $nsd_accepted = yes], [$2], [$3])
])

# NSD_REFUSE_FAST_MATH: the error bounds rest on IEEE rounding, infinities, NaNs and subnormal numbers.
# Not every such flag shows in a macro, and when linking some flush subnormals in the whole process.
# The test in config.h also catches flags that are given to make, or are a compiler's default.
AC_DEFUN([NSD_REFUSE_FAST_MATH], [
for nsd_flag in $CC $CPPFLAGS $CFLAGS $LDFLAGS; do
    AS_CASE([$nsd_flag],
        [-Ofast | -ffast-math | -funsafe-math-optimizations | -ffinite-math-only | -fassociative-math | \
         -freciprocal-math | -fno-signed-zeros | -fno-honor-nans | -fno-honor-infinities | -fapprox-func | \
         -fcx-limited-range | -fsingle-precision-constant | -mdaz-ftz | -ffp-model=fast | \
         -ffp-model=aggressive | -fp-model=fast* | -fdenormal-fp-math=p*],
        [AC_MSG_ERROR([$nsd_flag would make error bounds false: nsdquad needs IEEE arithmetic. Leave it out])])
done
m4_pushdef([nsd_test], [[#if defined __FAST_MATH__ || defined __ASSOCIATIVE_MATH__ || defined __RECIPROCAL_MATH__ || \
    defined __NO_SIGNED_ZEROS__ || (defined __FINITE_MATH_ONLY__ && __FINITE_MATH_ONLY__)
#error "nsdquad needs IEEE arithmetic: leave out -ffast-math, -Ofast and their parts"
#endif]])
AH_BOTTOM(nsd_test)
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([nsd_test])], [],
    [AC_MSG_ERROR([$CC has fast math turned on: nsdquad needs IEEE arithmetic. Add -fno-fast-math to CFLAGS])])
m4_popdef([nsd_test])
])

# NSD_KEEP_RESIDENT: sets NSD_RESIDENT_LDFLAGS, with which dlclose leaves the library's code in place
# for its idle threads.
AC_DEFUN([NSD_KEEP_RESIDENT], [
AC_MSG_CHECKING([whether the linker accepts -z nodelete])
nsd_saved_ldflags=$LDFLAGS
NSD_RESIDENT_LDFLAGS=-Wl,-z,nodelete
LDFLAGS="$LDFLAGS $NSD_RESIDENT_LDFLAGS"
AC_LINK_IFELSE([AC_LANG_PROGRAM()], [AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no]); NSD_RESIDENT_LDFLAGS=])
LDFLAGS=$nsd_saved_ldflags
AC_SUBST([NSD_RESIDENT_LDFLAGS])
])

# NSD_REQUIRE(NAME, HEADER, LIBRARY, FUNCTION, DEBIAN-PACKAGE): prepends the library to LIBS.
AC_DEFUN([NSD_REQUIRE], [
AC_CHECK_HEADER([$2], [], [AC_MSG_ERROR([$1 is needed (Debian: $5)])])
AC_CHECK_LIB([$3], [$4], [LIBS="-l$3 $LIBS"], [AC_MSG_ERROR([$1 is needed (Debian: $5)])])
])

# NSD_OPTIONAL(NAME, HEADER, LIBRARY, FUNCTION, OTHER-LIBRARIES): sets NAME_LIBS and the
# conditional HAVE_NAME.
AC_DEFUN([NSD_OPTIONAL], [
$1_LIBS=
AC_CHECK_HEADER([$2], [AC_CHECK_LIB([$3], [$4], [$1_LIBS="-l$3 $5"], [], [$5])])
AC_SUBST([$1_LIBS])
AM_CONDITIONAL([HAVE_$1], [test -n "$$1_LIBS"])
])

# NSD_FIND_ARB: sets NSD_ARB_LIBS, and prepends it to LIBS. Arb is part of FLINT from version 3.
# FLINT goes first: it binds thousands of its own symbols at start-up, and each is looked for in
# every library before it.
AC_DEFUN([NSD_FIND_ARB], [
AC_MSG_CHECKING([for FLINT 3 or Arb 2.23])
nsd_saved_libs=$LIBS
NSD_ARB_LIBS=
for nsd_candidate in "-lflint" "-lflint -lflint-arb" "-lflint -larb"; do
    LIBS="$nsd_candidate $nsd_saved_libs"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[
#include <stdio.h>
#include <mpfr.h>
#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#else
#include <acb.h>
#if __ARB_RELEASE < 22300
#error Arb is too old
#endif
#endif
]], [[acb_t z; acb_init(z); acb_sqrt_analytic(z, z, 1, 64);]])], [NSD_ARB_LIBS=$nsd_candidate; break])
done
AC_MSG_RESULT([${NSD_ARB_LIBS:-no}])
AS_IF([test -z "$NSD_ARB_LIBS"],
      [AC_MSG_ERROR([FLINT 3 or Arb 2.23 is needed (Debian 12: libflint-arb-dev; later: libflint-dev)])])
])

# NSD_CHECK_VECTOR(NAME, FLAGS, SLEEF-CALL): the macro NSD_HAVE_NAME and the conditional NSD_NAME.
AC_DEFUN([NSD_CHECK_VECTOR], [
AC_MSG_CHECKING([whether to build the $1 kernels])
nsd_vector=no
AS_IF([test "$enable_avx" != no && test "$host_cpu" = x86_64], [
    nsd_saved_cflags=$CFLAGS
    CFLAGS="$CFLAGS $2"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[
#include <immintrin.h>
#include <sleef.h>
]], [[volatile double lane = $3[0]; return lane > 0 && __builtin_cpu_supports("fma");]])], [nsd_vector=yes])
    CFLAGS=$nsd_saved_cflags])
AC_MSG_RESULT([$nsd_vector])
AS_IF([test $nsd_vector = yes], [AC_DEFINE([NSD_HAVE_$1], [1], [Define if the $1 kernels are built.])])
AM_CONDITIONAL([NSD_$1], [test $nsd_vector = yes])
])

# NSD_PYTHON_DIRECTORY: sets pythondir to a place under the prefix, one that $PYTHON searches if it can.
AC_DEFUN([NSD_PYTHON_DIRECTORY], [
AC_ARG_VAR([pythondir], [where to install the Python module])
AC_MSG_CHECKING([where to install the Python module])
AS_IF([test -z "$pythondir"], [
    nsd_prefix=$prefix
    test "$nsd_prefix" != NONE || nsd_prefix=$ac_default_prefix
    pythondir=`"$PYTHON" -c '
import os, site, sys
lib = os.path.join(sys.argv.pop(), "lib", "")
searched = (os.path.relpath(path, lib) for path in site.getsitepackages() if path.startswith(lib))
print(next(searched, "python%d.%d/site-packages" % (sys.version_info.major, sys.version_info.minor)))
' "$nsd_prefix" 2>/dev/null` || pythondir=python3/site-packages
    pythondir='${prefix}/lib/'$pythondir])
AC_MSG_RESULT([$pythondir])
])
