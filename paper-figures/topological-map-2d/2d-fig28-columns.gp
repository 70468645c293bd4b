set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(b) Columns"
set xlabel "length l (pixels)"
set ylabel "memory (% of level 1)"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set logscale x 2
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
1 "1" 2.59694 nan
2 "2" 2.54819 nan
4 "4" 2.45694 nan
8 "8" 2.29602 nan
16 "16" 2.03995 nan
32 "32" 1.69227 nan
64 "64" 1.30964 nan
128 "128" 0.974659 nan
END
$series1 << END
# x, column, ours, published
1 "1" 2.5791 nan
2 "2" 2.51331 nan
4 "4" 2.39017 nan
8 "8" 2.17302 nan
16 "16" 1.82745 nan
32 "32" 1.35827 nan
64 "64" 0.841908 nan
128 "128" 0.526316 nan
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Level 2, columns", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "Level 3, columns"
