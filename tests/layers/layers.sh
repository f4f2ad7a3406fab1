#!/bin/bash
# A folder of src/ includes only from those above it in the table of docs/source.md.
. "${top_srcdir:?}/tests/tap.sh"

faults_in() {
    (cd "$1" && find src -type f \( -name '*.[ch]' -o -name '*.inc' \) -print0 |
        xargs -0 awk -f "$top_srcdir/tests/layers/order.awk" docs/source.md 2>&1)
}

# faults_with FILE LINE [FOLDER]: those of a sound made-up tree, once the file has the line too, and
# the table a row for the folder.
faults_with() {
    local tree folder
    tree=$(mktemp -d "$scratch/tree.XXXXXX")
    mkdir -p "$tree/docs" "$tree/$(dirname "$1")"
    for folder in base low high cli/read cli/table cli; do
        mkdir -p "$tree/src/$folder"
        echo '#include "base/a.h"' >"$tree/src/$folder/a.h"
        echo "| \`$folder/\` | a job | \`a.h\` |" >>"$tree/docs/source.md"
    done
    [ $# -lt 3 ] || echo "| \`$3/\` | a job | |" >>"$tree/docs/source.md"
    printf '\n%s\n' "| \`tests/\` | in another table |" >>"$tree/docs/source.md"
    echo "$2" >>"$tree/$1"
    faults_in "$tree"
}

tap_is "every include in src/ keeps the order of the folders" "$(faults_in "$top_srcdir")" ""

tap_is "an include from an earlier folder passes" "$(faults_with src/high/a.h '#include "low/a.h"')" ""
tap_is "one from a later folder is found" "$(faults_with src/low/a.h '#include "high/a.h"')" \
    "src/low/a.h: high/a.h comes later than low/"
tap_is "angle brackets and spaces do not hide it" "$(faults_with src/low/b.inc ' #  include <high/a.h>')" \
    "src/low/b.inc: high/a.h comes later than low/"
tap_is "nor does a relative path" "$(faults_with src/low/a.h '#include "../high/a.h"')" \
    "src/low/a.h: ../high/a.h is not named from a folder of the table"
tap_is "the command's folders have an order too" "$(faults_with src/cli/read/a.h '#include "cli/table/a.h"')" \
    "src/cli/read/a.h: cli/table/a.h comes later than cli/read/"
tap_is "the command may not reach into the library" "$(faults_with src/cli/table/a.h '#include "low/a.h"')" \
    "src/cli/table/a.h: low/a.h is private to the library"
tap_is "a folder that the table lacks is found" "$(faults_with src/cli/new/a.c '')" \
    "src/cli/new/ is missing from the table"
tap_is "so is a row without a folder" "$(faults_with src/low/a.h '' gone)" \
    "src/gone/ is in the table, but has no source"
tap_done
