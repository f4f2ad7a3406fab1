TESTS += tests/install/flags.sh tests/install/install.sh
EXTRA_DIST += tests/install/examples.txt tests/install/flags.sh tests/install/install.sh

check_PROGRAMS += tests/install/threads
TESTS += tests/install/threads

AM_TESTS_ENVIRONMENT += export bindir='$(bindir)' libdir='$(libdir)' includedir='$(includedir)' \
	pythondir='$(pythondir)';
