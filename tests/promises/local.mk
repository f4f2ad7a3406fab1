# What each release promised. Its folder is never edited afterwards: see docs/promises.md.
TESTS += tests/promises/clients.sh tests/promises/command.sh
EXTRA_DIST += \
	tests/promises/1.0.0 \
	tests/promises/clients.sh \
	tests/promises/command.sh \
	tests/promises/record.py \
	tests/promises/test_flags.py \
	tests/promises/test_stored_files.py

AM_TESTS_ENVIRONMENT += export NSD_PUBLIC_LIBS='$(NSD_PUBLIC_LIBS)';
