tests_libsamples_la_SOURCES += \
	tests/function/values.h \
	tests/function/values_lanes.c \
	tests/function/values_mp.c \
	tests/function/values_quick.c \
	tests/function/values_template.h

check_PROGRAMS += tests/function/generic
TESTS += tests/function/generic
tests_function_generic_LDADD = $(SAMPLES_LDADD)

check_PROGRAMS += tests/function/classical
TESTS += tests/function/classical
tests_function_classical_LDADD = $(SAMPLES_LDADD)
