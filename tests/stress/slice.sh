#!/bin/bash
# A few problems from each family of `make stress`.
exec "${top_builddir:?}/tests/stress/stress" "${top_srcdir:?}/tests/stress/families" --each "${STRESS_EACH:-4}" \
    --jobs 1 --timeout 300
