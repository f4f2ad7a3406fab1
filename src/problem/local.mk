libnsdcore_la_SOURCES += \
	src/problem/encoding.c \
	src/problem/file.c \
	src/problem/file.h \
	src/problem/model.c \
	src/problem/model.h \
	src/problem/parser.c \
	src/problem/parser.h \
	src/problem/plain.c \
	src/problem/plain.h \
	src/problem/scope.c \
	src/problem/shape.c \
	src/problem/slips.c \
	src/problem/slips.h \
	src/problem/source.c \
	src/problem/source.h \
	src/problem/suited.c \
	src/problem/suited.h \
	src/problem/text.c \
	src/problem/text.h \
	src/problem/token.c \
	src/problem/token.h \
	src/problem/typed.c \
	src/problem/typed.h \
	src/problem/words.c \
	src/problem/words.h
