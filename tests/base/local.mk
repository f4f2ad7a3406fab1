check_PROGRAMS += tests/base/forks tests/base/pool
TESTS += tests/base/forks tests/base/pool tests/base/hosts.sh
EXTRA_DIST += tests/base/hosts.sh tests/base/multiprocess.py tests/base/openmp_host.c
