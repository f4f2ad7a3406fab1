#!/bin/bash
. "${top_srcdir:?}/tests/tap.sh"

command -v octave-cli >/dev/null || tap_skip_all "no Octave"
export NSDQUAD
cd "$scratch" || exit
octave-cli --quiet --norc --no-history --path "$top_srcdir/bindings/octave" \
    "$top_srcdir/tests/bindings/octave_facts.m"
