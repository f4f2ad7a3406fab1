# The headers are templates, which expr/ and descent/ compile. list.h is the one list of them.
EXTRA_DIST += $(srcdir)/src/function/*.h src/expr/members.h

libnsdcore_la_SOURCES += \
	src/function/binet.c \
	src/function/chord.c \
	src/function/classical.c \
	src/function/orthogonal.c \
	src/function/period.c \
	src/function/rgamma.c
