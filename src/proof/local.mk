libnsdcore_la_SOURCES += \
	src/proof/certificate.c \
	src/proof/certificate.h \
	src/proof/claim.c \
	src/proof/claim.h \
	src/proof/frame.c \
	src/proof/frame.h \
	src/proof/growth.c \
	src/proof/growth.h \
	src/proof/path.c \
	src/proof/path.h \
	src/proof/tail.c \
	src/proof/tail.h
