libnsdcore_la_SOURCES += \
	src/scout/along_template.h \
	src/scout/around_template.h \
	src/scout/box.h \
	src/scout/cell.c \
	src/scout/ends.c \
	src/scout/legs.c \
	src/scout/lens.c \
	src/scout/lens.h \
	src/scout/look.h \
	src/scout/look_portable.c \
	src/scout/look_template.h \
	src/scout/noise_template.h \
	src/scout/rules.c \
	src/scout/scaling.c \
	src/scout/scaling.h \
	src/scout/scan.c \
	src/scout/scene.c \
	src/scout/scout.c \
	src/scout/scout.h \
	src/scout/scouting.h \
	src/scout/stencil.c \
	src/scout/stencil.h \
	src/scout/warp.c
libnsdavx2_la_SOURCES += src/scout/look_avx2.c
libnsdavx512_la_SOURCES += src/scout/look_avx512.c
