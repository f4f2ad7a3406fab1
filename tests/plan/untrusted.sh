#!/bin/bash
# The planner can reach a plan only through the choices of proof/tree.h.
. "${top_srcdir:?}/tests/tap.sh"

only_the_proof_sees_nodes() {
    (cd "$top_srcdir" && grep -rl --include='*.[ch]' '"proof/node.h"' src | sort) |
        diff - <(printf '%s\n' src/proof/plan.c src/proof/tree.c)
}

# lacks PATTERN FOLDER
lacks() {
    grep -rE "$1" "$top_srcdir/$2"
    [ $? -eq 1 ]
}

tap_ok "only the tree and its walk see inside a node" only_the_proof_sees_nodes
tap_ok "the planner never holds a plan's lists" lacks '"proof/plan.h"' src/plan
tap_ok "no step of the proof is looked for in the planner" lacks '^@ src/plan/' tests/mutation/mutants
tap_done
