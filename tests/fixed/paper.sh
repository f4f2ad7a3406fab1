#!/bin/bash
# The quick form of `make paper`, against the theory and against figures computed elsewhere.
. "${top_srcdir:?}/tests/tap.sh"
command -v gnuplot >/dev/null || tap_skip_all "no gnuplot"

tap_ok "the paper's experiments run" "$top_srcdir/reference/paper/regenerate.sh" \
    "${top_builddir:?}/reference/paper/experiments" "$scratch" --quick
page=$scratch/docs/paper.md
data=$scratch/reference/paper

# in_table ROW COLUMN LOW HIGH: the one row of the page that starts so has a number in this range.
in_table() {
    awk -F' *[|] *' -v row="| $1 |" -v column="$2" -v low="$3" -v high="$4" '
        index($0, row) == 1 { print; rows++; value = $(column + 1) + 0 }
        END { exit !(rows == 1 && value >= low + 0 && value <= high + 0) }' "$page"
}

tap_ok "the Cartesian scheme's relative error does not fall" in_table "cos x | cartesian m=4" 5 0 0.01
tap_ok "the polar scheme's relative error falls with slope 2m" in_table "cos x | polar m=4" 5 7.98 8.02
tap_ok "the plain weight has slope 2m - 1 for exp(-r)" in_table "exp(−r) | polar m=2" 5 2.98 3.02
tap_ok "the matched weight gains an order" in_table "exp(−r) | matched m=2" 5 3.98 4.02
for m in 2 4 6 8; do
    tap_ok "Experiment 1 with $m points has slope $((2 * m + 1))" in_table "$m" 4 "$((2 * m)).9" "$((2 * m + 1))"
done
# Gauss-Laguerre's leading error term: (4 pi / sqrt(6)) (m!)^2 omega^-(2m + 1) = 8.34e-42.
tap_ok "the error in high precision is the Gauss rule's leading term" in_table 8 3 8.3e-42 8.35e-42
for scheme in polar cartesian-polar cartesian; do
    tap_ok "the duct's $scheme scheme reaches rounding with 8 points" in_table "$scheme" 5 0 1e-14
done

tap_is "the sphere's errors at k = 50 are those computed elsewhere" \
    "$(awk -F, 'NR > 1 { printf "%s ", $3 }' "$data/sphere.csv")" "3.95021e-04 2.22420e-03 1.22870e-02 7.93104e-02 "
# The experiments fail unless each certificate holds its series. These two values were computed elsewhere.
tap_ok "the whole sphere, lit head-on, is a Fresnel integral" \
    grep -q '^0,50,-2.715727739175e-03,8.370695337055e-03,' "$data/sphere-whole.csv"
tap_ok "the whole sphere at k = 1e5 has the value computed elsewhere" \
    grep -q '^pi/5,100000,1.443246958103e-07,4.431037928827e-06,' "$data/sphere-whole.csv"
tap_ok "head-on, the local term leaves out a third" in_table "0 | left out" 3 0.333 0.334
# On the y axis it is 2^(-3/2) |exp(-i omega) E1(-i omega)|.
tap_ok "the inner integral has its closed form" grep -qx '0.5000,0.0000,3.5350e-03' "$data/ellipsoid-inner.csv"

# same_rows FILE: each row that was just computed is in the committed table.
same_rows() {
    ! grep -vxFf "$top_srcdir/reference/paper/$1" "$data/$1"
}
for table in quadrant.csv quadrant-damped.csv ellipsoid-floor.csv sphere.csv sphere-whole.csv; do
    tap_ok "the committed $table is up to date" same_rows "$table"
done

figures_exist() {
    local figure count=0
    while read -r figure; do
        [ -s "$scratch/docs/$figure" ] && [ -s "$top_srcdir/docs/$figure" ] || return
        count=$((count + 1))
    done < <(grep -o 'figures/[a-z-]*\.png' "$page")
    [ "$count" -eq 4 ]
}
tap_ok "the page's four figures are drawn" figures_exist
tap_done
