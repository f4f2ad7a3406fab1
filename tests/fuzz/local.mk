check_PROGRAMS += tests/fuzz/replay
TESTS += tests/fuzz/replay
tests_fuzz_replay_SOURCES = tests/fuzz/replay.c tests/fuzz/readers.c tests/fuzz/readers.h
EXTRA_DIST += tests/fuzz/corpus tests/fuzz/expression.c tests/fuzz/problem.c tests/fuzz/results.c \
	tests/fuzz/mesh.c tests/fuzz/words.dict

# `make fuzz` builds the readers again under fuzz/, with clang and the sanitizers, and runs each for
# FUZZ_SECONDS. Copy a finding from there to tests/fuzz/corpus to keep it as a test. In corpus/results
# its name starts with "passes-", "fails-" or "refused-": tests/cli holds `verify` to that.
FUZZ_CC = clang
FUZZ_CFLAGS = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=undefined
FUZZ_READERS = expression problem results mesh
FUZZ_SECONDS = 60
FUZZ_FILES = src/expr/*.c src/domain/*.c src/mesh/*.c src/problem/*.c src/api/*.c src/cli/*/*.c tests/fuzz/readers.c
FUZZ_COMPILE = $(FUZZ_CC) $(FUZZ_CFLAGS) -I. $(AM_CPPFLAGS) $(CPPFLAGS)

# The engine, which no reader reaches, comes from the ordinary build.
.PHONY: fuzz
fuzz: libnsdcore.la
	$(MKDIR_P) fuzz
	set -e; for source in `cd $(srcdir) && echo $(FUZZ_FILES)`; do \
	    $(FUZZ_COMPILE) -fsanitize=fuzzer-no-link -c -o "fuzz/`echo $$source | tr / -`.o" $(srcdir)/$$source; \
	done
	rm -f fuzz/readers.a
	$(AR) rcs fuzz/readers.a fuzz/*.o
	set -e; for reader in $(FUZZ_READERS); do \
	    $(FUZZ_COMPILE) -fsanitize=fuzzer -o fuzz/$$reader $(srcdir)/tests/fuzz/$$reader.c \
	        fuzz/readers.a .libs/libnsdcore.a $(LDFLAGS) $(NSD_LIBS) $(CLI_LIBS) $(LIBS); \
	    $(MKDIR_P) fuzz/$$reader-inputs; \
	    fuzz/$$reader -max_total_time=$(FUZZ_SECONDS) -max_len=600 -timeout=10 -rss_limit_mb=1000 \
	        -close_fd_mask=2 -dict=$(srcdir)/tests/fuzz/words.dict -artifact_prefix=fuzz/$$reader- \
	        fuzz/$$reader-inputs $(srcdir)/tests/fuzz/corpus/$$reader; \
	done
