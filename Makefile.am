# Each folder lists its own files in its local.mk.

ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -I$(srcdir)/tests
AM_CFLAGS = $(NSD_CFLAGS)
SOURCE_CFLAGS = $(AM_CFLAGS) $(NSD_STRICT_CFLAGS)

# Compile each file once: the static library is made of the shared one's objects.
AM_LIBTOOLFLAGS = --tag=disable-static

EXTRA_DIST = .clang-format README.md bootstrap docs scripts
CLEANFILES =
TESTS =
check_PROGRAMS =
noinst_HEADERS =

# All of the library's code. The tests link it to reach the internals.
noinst_LTLIBRARIES = libnsdcore.la
libnsdcore_la_SOURCES =
libnsdcore_la_CFLAGS = $(SOURCE_CFLAGS)
libnsdcore_la_LIBADD = $(NSD_LIBS)

# The double kernels for wider vectors, chosen at run time.
libnsdavx2_la_SOURCES =
libnsdavx2_la_CFLAGS = $(SOURCE_CFLAGS) -mavx2 -mfma $(NSD_WHOLE_MOVES)
if NSD_AVX2
noinst_LTLIBRARIES += libnsdavx2.la
libnsdcore_la_LIBADD += libnsdavx2.la
endif

libnsdavx512_la_SOURCES =
libnsdavx512_la_CFLAGS = $(SOURCE_CFLAGS) -mavx512f -mfma
if NSD_AVX512
noinst_LTLIBRARIES += libnsdavx512.la
libnsdcore_la_LIBADD += libnsdavx512.la
endif

include_HEADERS = include/nsdquad.h
lib_LTLIBRARIES = libnsdquad.la
libnsdquad_la_SOURCES =
libnsdquad_la_LIBTOOLFLAGS =
libnsdquad_la_LIBADD = libnsdcore.la
libnsdquad_la_LDFLAGS = -version-info $(NSD_LIBRARY_VERSION) -no-undefined -export-symbols-regex '^nsd_' \
	$(NSD_RESIDENT_LDFLAGS)

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = nsdquad.pc

# The command holds its own copy of the library, so that it starts sooner and needs no search path.
bin_PROGRAMS = nsdquad
nsdquad_SOURCES =
nsdquad_CFLAGS = $(SOURCE_CFLAGS)
nsdquad_LDADD = libnsdcore.la $(CLI_LIBS)

# A test program is linked with these unless it has an _LDADD of its own.
check_LTLIBRARIES = tests/libtap.la
LDADD = tests/libtap.la libnsdcore.la

include src/base/local.mk
include src/number/local.mk
include src/special/local.mk
include src/function/local.mk
include src/expr/local.mk
include src/gauss/local.mk
include src/domain/local.mk
include src/mesh/local.mk
include src/surface/local.mk
include src/problem/local.mk
include src/chart/local.mk
include src/strategy/local.mk
include src/contour/local.mk
include src/proof/local.mk
include src/plan/local.mk
include src/scout/local.mk
include src/descent/local.mk
include src/solve/local.mk
include src/fixed/local.mk
include src/api/local.mk
include src/cli/local.mk
include bindings/local.mk
include bench/local.mk
include reference/local.mk
include reference/paper/local.mk

include tests/local.mk
# The longest test goes first, so that the others run beside it.
include tests/stress/local.mk
include tests/base/local.mk
include tests/number/local.mk
include tests/special/local.mk
include tests/function/local.mk
include tests/expr/local.mk
include tests/gauss/local.mk
include tests/domain/local.mk
include tests/mesh/local.mk
include tests/problem/local.mk
include tests/chart/local.mk
include tests/contour/local.mk
include tests/proof/local.mk
include tests/mutation/local.mk
include tests/plan/local.mk
include tests/descent/local.mk
include tests/solve/local.mk
include tests/surface/local.mk
include tests/scout/local.mk
include tests/fixed/local.mk
include tests/api/local.mk
include tests/fuzz/local.mk
include tests/cli/local.mk
include tests/bindings/local.mk
include tests/install/local.mk
include tests/promises/local.mk
