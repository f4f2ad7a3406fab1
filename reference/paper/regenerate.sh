#!/bin/bash
# usage: regenerate.sh EXPERIMENTS TREE [--quick]
# Runs the program EXPERIMENTS on the problem files here. Under TREE it rewrites the CSV files in
# reference/paper, the figures in docs/figures and the tables in docs/paper.md.
set -euo pipefail
[ $# -ge 2 ] || { echo "usage: $0 EXPERIMENTS TREE [--quick]" >&2 && exit 2; }
command -v gnuplot >/dev/null || { echo "the figures need gnuplot (Debian: gnuplot-nox)" >&2 && exit 2; }
here=$(cd "$(dirname "$0")" && pwd)
experiments=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
tree=$(cd "$2" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cd "$work"
cp "$here"/*.nsd .
"$experiments" "${@:3}"
gnuplot --default-settings "$here/figures.gp"

# The line <!-- NAME.md --> is followed by that file's table.
awk '
    stale && /^\|/ { next }
    { stale = 0; print }
    /^<!-- [a-z]+\.md -->$/ { while ((getline line < $2) > 0) print line; stale = 1 }
' "$here/../../docs/paper.md" >page

mkdir -p "$tree/reference/paper" "$tree/docs/figures"
cp ./*.csv "$tree/reference/paper"
cp ./*.png "$tree/docs/figures"
cp page "$tree/docs/paper.md"
