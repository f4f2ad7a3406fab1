#!/bin/bash
# The first problems of `make stress`.
exec "${top_builddir:?}/tests/stress/stress" "${top_srcdir:?}/tests/stress/families" --count 400 --jobs 1
