#!/bin/sh
# Prints "N passed, N failed" for the given Automake test logs. A test that never ran has failed.
for log in "$@"; do
    cat "${log%.log}.trs" 2>/dev/null || echo ':test-result: ERROR'
done | awk '
    /^:test-result: PASS/ { passed++ }
    /^:test-result: (FAIL|XPASS|ERROR)/ { failed++ }
    END { printf "%d passed, %d failed\n", passed, failed; exit failed > 0 }'
