# Only templates, which expr/ and descent/ compile. list.h is the one list of them.
EXTRA_DIST += $(srcdir)/src/function/*.h
