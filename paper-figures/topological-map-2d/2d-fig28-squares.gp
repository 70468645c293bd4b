set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(a) Squares"
set xlabel "length l (pixels)"
set ylabel "memory (% of level 1)"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set logscale x 2
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
1 "1" 100 nan
2 "2" 49.1411 nan
4 "4" 25.2319 nan
8 "8" 14.523 nan
16 "16" 7.30409 nan
32 "32" 3.6519 nan
64 "64" 1.84368 nan
128 "128" 0.974659 nan
END
$series1 << END
# x, column, ours, published
1 "1" 99.9911 nan
2 "2" 49.124 nan
4 "4" 25.1988 nan
8 "8" 14.4602 nan
16 "16" 7.18393 nan
32 "32" 3.43434 nan
64 "64" 1.48014 nan
128 "128" 0.526316 nan
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Level 2, squares", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "Level 3, squares"
