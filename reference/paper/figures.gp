# The figures of docs/paper.md, from the CSV files in the current directory.
set encoding utf8
set datafile separator comma
set border linecolor '#606060'
set tics nomirror out scale 0.6 textcolor 'black'
set grid linetype 1 linecolor '#e8e8e8'
set logscale xy
set format '10^{%T}'
set xlabel 'ω'
set key below reverse Left samplen 2.5 autotitle columnhead
colour(k) = word('#0b62a4 #d55e00 #009e73 #8e44ad', k % 4 + 1)
points(k) = sprintf('m = %d', 2 * k + 2)

set terminal pngcairo size 640,400 font 'sans,10'
set output 'paper-quadrant.png'
set ylabel 'relative error'
set yrange [1e-35:1]
set key inside bottom left
plot for [k = 0:5] 'quadrant.csv' using 1:k + 2 with lines linewidth 2 dashtype k / 3 + 1 linecolor rgb colour(k % 3)

set terminal pngcairo size 1000,440 font 'sans,10'
set output 'paper-ellipsoid.png'
set multiplot layout 1,2
set bmargin 6.5
set key below maxrows 1
set ylabel 'absolute error'
set title 'double: N = 50 (solid) and N = 30 (dashed)'
set yrange [1e-20:1]
plot for [k = 0:7] 'ellipsoid.csv' using 1:k + 2 with lines linewidth 2 dashtype k / 4 + 1 \
    linecolor rgb colour(k) title (k < 4 ? points(k) : '')
set title 'mp, 60 digits: the dots are at ω^{−(2m+1)}·(m!)^2·4π/√6'
set yrange [1e-60:1]
set samples 25
plot for [k = 0:3] 'ellipsoid-precise.csv' using 1:k + 2 with lines linewidth 2 linecolor rgb colour(k) title points(k), \
    for [m = 2:8:2] 4 * pi / sqrt(6) * gamma(m + 1)**2 * x**(-2 * m - 1) with points pointtype 7 pointsize 0.4 \
    linecolor 'black' notitle
unset multiplot
unset bmargin

set terminal pngcairo size 1000,340 font 'sans,10'
set output 'paper-duct.png'
set multiplot layout 1,3
set ylabel 'relative error'
set yrange [1e-17:1]
set ytics 1e-16, 1e4
set key inside top right vertical maxrows auto samplen 1.5
do for [s = 0:2] {
    set title word('polar cartesian-polar cartesian', s + 1)
    plot for [k = 0:3] 'duct.csv' using 1:4 * s + k + 2 with lines linewidth 2 linecolor rgb colour(k) \
        title points(k)
}
unset multiplot

set terminal pngcairo size 640,330 font 'sans,10'
set output 'paper-inner.png'
unset logscale
unset grid
set format '%g'
set ytics 0.25
set xtics 0.5
set autoscale y
set autoscale fix
set title 'the size of the inner integral at ω = 100'
set xlabel 'φ_2/π'
set ylabel 'φ_1/π'
set palette defined (0 '#f2f7fb', 1 '#5a9fd0', 2 '#08306b')
plot 'ellipsoid-inner.csv' using 2:1:3 with image notitle
