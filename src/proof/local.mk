libnsdcore_la_SOURCES += \
	src/proof/claim.c \
	src/proof/claim.h \
	src/proof/frame.c \
	src/proof/frame.h \
	src/proof/growth.c \
	src/proof/growth.h \
	src/proof/node.h \
	src/proof/path.c \
	src/proof/path.h \
	src/proof/plan.c \
	src/proof/plan.h \
	src/proof/rules.c \
	src/proof/rules.h \
	src/proof/tail.c \
	src/proof/tail.h \
	src/proof/tree.c \
	src/proof/tree.h
