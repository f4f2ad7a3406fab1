# `make bench BENCH='SECTION...'`; BENCH=--help lists the sections.
EXTRA_DIST += bench/bench.py bench/measure.py bench/moving.py bench/release.py bench/report.py bench/whole.py
EXTRA_DIST += bench/meshes.py
EXTRA_DIST += bench/surfaces.py
EXTRA_DIST += bench/pairs.py

# The baselines get the compiler's defaults and CFLAGS, and none of the library's restrictions.
EXTRA_PROGRAMS = \
	bench/baselines/duct_arb \
	bench/baselines/duct_double \
	bench/baselines/element_double \
	bench/baselines/hankel_ogata \
	bench/baselines/linear_qawo \
	bench/baselines/saddles_arb \
	bench/baselines/sauter_schwab
CLEANFILES += $(EXTRA_PROGRAMS) bench/time-digits.svg bench/time-omega.svg

bench_baselines_duct_arb_SOURCES = bench/baselines/duct_arb.c bench/baselines/arb_calculus.h
bench_baselines_duct_arb_CFLAGS =
bench_baselines_duct_arb_LDADD = $(NSD_PUBLIC_LIBS) -lm
bench_baselines_saddles_arb_CFLAGS =
bench_baselines_saddles_arb_LDADD = $(NSD_PUBLIC_LIBS) -lm
bench_baselines_duct_double_CFLAGS =
bench_baselines_duct_double_LDADD = $(CUBATURE_LIBS) $(GSL_LIBS)
bench_baselines_element_double_CFLAGS =
bench_baselines_element_double_LDADD = $(CUBATURE_LIBS) $(GSL_LIBS)
bench_baselines_hankel_ogata_CFLAGS =
bench_baselines_hankel_ogata_LDADD = $(GSL_LIBS)
bench_baselines_linear_qawo_CFLAGS =
bench_baselines_linear_qawo_LDADD = $(GSL_LIBS)
bench_baselines_sauter_schwab_CFLAGS =
bench_baselines_sauter_schwab_LDADD = $(GSL_LIBS)

clean-local: clean-release
clean-release:
	rm -rf bench/release

.PHONY: bench bench-programs clean-release
bench-programs:
	@test -n '$(GSL_LIBS)' && test -n '$(CUBATURE_LIBS)' || \
	{ echo 'The baselines need GSL and cubature (Debian: libgsl-dev libcubature-dev).' >&2; exit 1; }
	@$(MAKE) $(AM_MAKEFLAGS) $(EXTRA_PROGRAMS)

bench: nsdquad$(EXEEXT) bench-programs
	$(PYTHON) -B $(srcdir)/bench/bench.py --build . $(BENCH)
