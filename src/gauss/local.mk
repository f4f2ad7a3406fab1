libnsdcore_la_SOURCES += \
	src/gauss/ball.c \
	src/gauss/build.c \
	src/gauss/build.h \
	src/gauss/legendre_template.h \
	src/gauss/mp.c \
	src/gauss/nodes_template.h \
	src/gauss/recurrence_template.h \
	src/gauss/rule.c \
	src/gauss/rule.h \
	src/gauss/rule_template.h \
	src/gauss/start.c \
	src/gauss/start.h
