# The command's readers. Keep a finding in tests/fuzz/corpus/results, under a name that starts with
# "passes-", "fails-" or "refused-": tests/cli holds `verify` to that.
EXTRA_DIST += tests/fuzz/results.c
FUZZ_RESULTS_FILES = tests/fuzz/results.c src/api/library.c src/api/options.c src/api/problem.c \
	src/cli/balls.c src/cli/cells.c src/cli/decode.c src/cli/numeral.c src/cli/parameter.c \
	src/cli/records.c src/cli/report.c src/cli/shard.c src/cli/sheet.c src/cli/table_file.c \
	src/cli/table_format.c src/cli/text.c

.PHONY: fuzz-results
fuzz: fuzz-results
fuzz-results: config.h
	$(MKDIR_P) fuzz/results-inputs
	$(FUZZ_COMPILE) -fsanitize=fuzzer -o fuzz/results \
	    `cd $(srcdir) && for source in $(FUZZ_FILES) $(FUZZ_RESULTS_FILES); do echo $(srcdir)/$$source; done` \
	    $(LDFLAGS) $(NSD_LIBS) $(CLI_LIBS) $(LIBS)
	fuzz/results -max_total_time=$(FUZZ_SECONDS) -max_len=600 -timeout=10 -rss_limit_mb=1000 \
	    -close_fd_mask=2 -artifact_prefix=fuzz/results- fuzz/results-inputs $(srcdir)/tests/fuzz/corpus/results
