#!/bin/bash
# usage: regenerate.sh NSDQUAD FOLDER [TABLE...]
# Computes tables such as suite/paper-duct, suite/contour/airy-valleys or gauss/alpha-2, by default all, into FOLDER.
# A table is replaced only by a whole one whose rows all reached their digits.
set -euo pipefail

nsdquad=$1 folder=$2
shift 2
here=$(dirname "$0")

gauss_table() {
    echo "# The Gauss rules for exp(-x^$1) on [0, inf), to 50 digits, with proven radii:"
    echo "# nsdquad gauss --alpha $1 --points POINTS --digits 50 --mode mp --bound"
    echo points,node,weight,node_radius,weight_radius
    for points in {1..10} 16 20 32; do
        "$nsdquad" gauss --alpha "$1" --points "$points" --digits 50 --mode mp --bound |
            sed "1d; s/^/$points,/" || return
    done
}

# A problem's line "# table: FLAGS" gives its digits and its frequencies.
suite_table() {
    local flags
    read -ra flags < <(sed -n 's/^# table: //p' "$here/suite/$1.nsd") &&
        "$nsdquad" table "$here/suite/$1.nsd" --mode mp --bound "${flags[@]}"
}

compute() {
    case $1 in
    gauss/alpha-*) gauss_table "${1#gauss/alpha-}" ;;
    *) suite_table "${1#suite/}" ;;
    esac
}

if [ $# -eq 0 ]; then
    set -- gauss/alpha-{1..4}
    for problem in "$here"/suite/*.nsd "$here"/suite/*/*.nsd; do
        problem=${problem#"$here"/}
        set -- "$@" "${problem%.nsd}"
    done
fi

mkdir -p "$folder"
unfinished=$folder/unfinished.$$
trap 'rm -f "$unfinished"' EXIT
failures=0
for table in "$@"; do
    start=$SECONDS
    if compute "$table" >"$unfinished"; then
        mkdir -p "$(dirname "$folder/$table")"
        mv "$unfinished" "$folder/$table.csv"
        echo "$table: $((SECONDS - start)) s"
    else
        echo "$table: failed, and left as it was" >&2
        failures=$((failures + 1))
    fi
done
[ "$failures" -eq 0 ]
