set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(c) Stairs"
set xlabel "length l (pixels)"
set ylabel "memory (% of level 1)"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set logscale x 2
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
1 "1" 98.4899 nan
2 "2" 48.6875 nan
4 "4" 23.8439 nan
8 "8" 11.5211 nan
16 "16" 5.5107 nan
32 "32" 2.69428 nan
64 "64" 1.46554 nan
128 "128" 0.974659 nan
END
$series1 << END
# x, column, ours, published
1 "1" 21.8344 nan
2 "2" 11.8167 nan
4 "4" 6.741 nan
8 "8" 4.08774 nan
16 "16" 2.58535 nan
32 "32" 1.61434 nan
64 "64" 0.888681 nan
128 "128" 0.526316 nan
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Level 2, stairs", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "Level 3, stairs"
