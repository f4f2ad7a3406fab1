libnsdcore_la_SOURCES += \
	src/descent/evaluate.c \
	src/descent/evaluate.h \
	src/descent/lanes_template.h \
	src/descent/sum.h \
	src/descent/sum_ball.c \
	src/descent/sum_mp.c \
	src/descent/sum_portable.c \
	src/descent/sum_template.h \
	src/descent/summers.c \
	src/descent/unproven.h
libnsdavx2_la_SOURCES += src/descent/sum_avx2.c
libnsdavx512_la_SOURCES += src/descent/sum_avx512.c
