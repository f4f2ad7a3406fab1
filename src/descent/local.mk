libnsdcore_la_SOURCES += \
	src/descent/lanes_template.h \
	src/descent/schedule.c \
	src/descent/schedule.h \
	src/descent/sum.h \
	src/descent/sum_ball.c \
	src/descent/sum_mp.c \
	src/descent/sum_portable.c \
	src/descent/sum_short.c \
	src/descent/sum_template.h \
	src/descent/summers.c \
	src/descent/tally.c \
	src/descent/tally.h \
	src/descent/tally_plain.c \
	src/descent/tally_template.h \
	src/descent/unproven.h
libnsdavx2_la_SOURCES += src/descent/sum_avx2.c
libnsdavx512_la_SOURCES += src/descent/sum_avx512.c
