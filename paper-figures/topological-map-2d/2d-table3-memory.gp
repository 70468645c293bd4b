set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Memory with the fitted record sizes, on columns"
set xlabel "length l (pixels)"
set ylabel "memory (kB)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set logscale x 2
$series0 << END
# x, column, ours, published
1 "1" 1314.05 1314
2 "2" 672.047 672
4 "4" 351.047 351
8 "8" 190.547 190
16 "16" 110.297 110
32 "32" 70.1719 70.2
64 "64" 50.1094 50.1
128 "128" 40.0781 40.1
END
$series1 << END
# x, column, ours, published
1 "1" 34.125 34.1
2 "2" 17.125 17.1
4 "4" 8.625 8.62
8 "8" 4.375 4.37
16 "16" 2.25 2.25
32 "32" 1.1875 1.18
64 "64" 0.65625 0.65
128 "128" 0.390625 0.39
END
$series2 << END
# x, column, ours, published
1 "1" 33.8906 33.9
2 "2" 16.8906 16.9
4 "4" 8.39062 8.39
8 "8" 4.14062 4.14
16 "16" 2.01562 2.01
32 "32" 0.953125 0.95
64 "64" 0.421875 0.42
128 "128" 0.210938 0.21
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Level 1", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "Level 2", \
  $series2 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#009e73' title "Level 3", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  $series1 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
