EXTRA_DIST += tests/mutation/mutants tests/mutation/mutate.py

# `make mutation MUTANTS='escape decay'` tries only the mutants whose names or tests hold those words.
.PHONY: mutation
mutation: libnsdcore.la tests/solve/libsupport.la tests/libsamples.la tests/libtap.la
	MUTATION_COMPILE='$(CC) $(DEFS) $(CPPFLAGS) $(AM_CFLAGS) $(CFLAGS)' \
	MUTATION_LIBS='$(LDFLAGS) $(NSD_LIBS) $(LIBS)' $(PYTHON) $(srcdir)/tests/mutation/mutate.py $(MUTANTS)
