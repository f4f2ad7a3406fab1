# The paper's experiments; see docs/paper.md.
check_PROGRAMS += reference/paper/experiments
reference_paper_experiments_SOURCES = \
	reference/paper/exact.c \
	reference/paper/exact.h \
	reference/paper/experiments.c \
	reference/paper/series.c \
	reference/paper/sphere.c \
	reference/paper/sphere.h \
	reference/paper/study.c \
	reference/paper/study.h
reference_paper_experiments_LDADD = libnsdcore.la

EXTRA_DIST += \
	reference/paper/duct.csv \
	reference/paper/duct.nsd \
	reference/paper/ellipsoid-floor.csv \
	reference/paper/ellipsoid-inner.csv \
	reference/paper/ellipsoid-precise.csv \
	reference/paper/ellipsoid-ray.nsd \
	reference/paper/ellipsoid.csv \
	reference/paper/ellipsoid.nsd \
	reference/paper/figures.gp \
	reference/paper/quadrant-damped.csv \
	reference/paper/quadrant-damped.nsd \
	reference/paper/quadrant.csv \
	reference/paper/quadrant.nsd \
	reference/paper/regenerate.sh \
	reference/paper/sphere-whole.csv \
	reference/paper/sphere-whole.nsd \
	reference/paper/sphere.csv \
	reference/paper/sphere.nsd

.PHONY: paper
paper: reference/paper/experiments$(EXEEXT)
	$(srcdir)/reference/paper/regenerate.sh reference/paper/experiments$(EXEEXT) $(srcdir)
