libnsdcore_la_SOURCES += \
	src/number/ball.h \
	src/number/ball_short.h \
	src/number/bound.c \
	src/number/bound.h \
	src/number/constant.h \
	src/number/disc_proven.h \
	src/number/disc_quick.h \
	src/number/disc_short.h \
	src/number/disc_template.h \
	src/number/lanes.h \
	src/number/lanes_avx2.h \
	src/number/lanes_avx512.h \
	src/number/libraries.h \
	src/number/mp.h \
	src/number/pair.h \
	src/number/pi.h \
	src/number/power_template.h \
	src/number/ratio.h \
	src/number/short.c \
	src/number/short.h \
	src/number/short_functions.c \
	src/number/size_proven.h \
	src/number/value.c \
	src/number/value.h
