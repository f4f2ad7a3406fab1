AC_PREREQ([2.69])
AC_INIT([nsdquad], [1.0.0])
AC_CONFIG_SRCDIR([include/nsdquad.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-override])
AM_SILENT_RULES([yes])

# libtool's current:revision:age. Raise it with every release that changes the library.
AC_SUBST([NSD_LIBRARY_VERSION], [2:0:1])

AC_PROG_CC
NSD_REFUSE_FAST_MATH
AC_PROG_CXX
AC_PROG_AWK
AM_PROG_AR
LT_INIT

AC_DEFINE([_POSIX_C_SOURCE], [200809L], [Ask for POSIX 2008.])
AC_DEFINE([_DARWIN_C_SOURCE], [1], [Keep what macOS would hide for POSIX.])

# Contraction would make the last bits depend on the compiler and on the vector width.
NSD_CFLAGS=
for flag in -std=c11 -ffp-contract=off; do
    NSD_CHECK_FLAGS([$flag], [NSD_CFLAGS="$NSD_CFLAGS $flag"], [AC_MSG_ERROR([$CC must accept $flag])])
done
for flag in -pthread -fno-math-errno -fvisibility=hidden -Wall -Wextra; do
    NSD_CHECK_FLAGS([$flag], [NSD_CFLAGS="$NSD_CFLAGS $flag"])
done

# gcc mistakes an acb_t, once inlined, for its first part, and then reports overflows.
for warning in stringop-overflow stringop-overread; do
    NSD_CHECK_FLAGS([-W$warning], [NSD_CFLAGS="$NSD_CFLAGS -Wno-$warning"])
done

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat strict warnings in src/ as errors])])
NSD_STRICT_CFLAGS=
AS_IF([test "$enable_werror" = yes],
      [NSD_STRICT_CFLAGS="-Werror -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2"
       NSD_STRICT_CFLAGS="$NSD_STRICT_CFLAGS -Wcast-qual -Wwrite-strings -Wpointer-arith -Wvla"])
AC_SUBST([NSD_STRICT_CFLAGS])
AC_SUBST([NSD_CFLAGS])

NSD_KEEP_RESIDENT

# The library's dependencies.
AC_SEARCH_LIBS([cos], [m])
AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([POSIX threads are needed])])
AC_SEARCH_LIBS([iconv_open], [iconv], [], [NSD_REQUIRE([iconv], [iconv.h], [iconv], [libiconv_open], [libc6-dev])])
NSD_REQUIRE([SLEEF], [sleef.h], [sleef], [Sleef_sin_u10], [libsleef-dev])
NSD_SLEEF_LIBS=$LIBS
NSD_REQUIRE([GMP], [gmp.h], [gmp], [__gmpz_init], [libgmp-dev])
NSD_REQUIRE([MPFR 4], [mpfr.h], [mpfr], [mpfr_fmma], [libmpfr-dev])
NSD_REQUIRE([MPC], [mpc.h], [mpc], [mpc_init2], [libmpc-dev])
NSD_FIND_ARB
AC_SUBST([NSD_LIBS], [$LIBS])
AC_SUBST([NSD_PUBLIC_LIBS], ["$NSD_ARB_LIBS -lmpc -lmpfr -lgmp"])
AC_SUBST([NSD_PRIVATE_LIBS], [$NSD_SLEEF_LIBS])

AC_ARG_ENABLE([avx], [AS_HELP_STRING([--disable-avx], [build only the portable double kernels])])
# By default GCC copies a vector in halves, and the processor then stalls on loading it whole.
NSD_CHECK_FLAGS([-mmove-max=256 -mstore-max=256], [NSD_WHOLE_MOVES="-mmove-max=256 -mstore-max=256"])
AC_SUBST([NSD_WHOLE_MOVES])
NSD_CHECK_VECTOR([AVX2], [-mavx2 -mfma], [Sleef_sind4_u10avx2(_mm256_set1_pd(1))])
NSD_CHECK_VECTOR([AVX512], [-mavx512f -mfma], [Sleef_sind8_u10avx512f(_mm512_set1_pd(1))])

# The command's.
LIBS=
NSD_REQUIRE([Jansson], [jansson.h], [jansson], [json_loads], [libjansson-dev])
NSD_REQUIRE([libcsv], [csv.h], [csv], [csv_parse], [libcsv-dev])
AC_SUBST([CLI_LIBS], [$LIBS])
LIBS=

# Only adapters, benchmarks and tests use the rest.
NSD_OPTIONAL([GSL], [gsl/gsl_integration.h], [gsl], [gsl_integration_qawo], [-lgslcblas -lm])
NSD_OPTIONAL([CUBATURE], [cubature.h], [cubature], [hcubature], [-lm])
AC_ARG_VAR([PYTHON], [the Python 3 that runs the benchmark and the module's tests])
AC_PATH_PROG([PYTHON], [python3], [false], [/usr/bin$PATH_SEPARATOR$PATH])

NSD_PYTHON_DIRECTORY

# Programs built with pkg-config then start without ldconfig or LD_LIBRARY_PATH.
AS_IF([test "$prefix" != /usr], [NSD_RPATH='-Wl,-rpath,${libdir}'])
AC_SUBST([NSD_RPATH])

AC_CONFIG_FILES([Makefile nsdquad.pc])
AC_OUTPUT
