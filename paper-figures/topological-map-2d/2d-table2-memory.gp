set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Memory with the fitted record sizes, on squares"
set xlabel "length l (pixels)"
set ylabel "memory (kB)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set logscale x 2
$series0 << END
# x, column, ours, published
1 "1" 2462.05 2462
2 "2" 1278.05 1278
4 "4" 662.047 662
8 "8" 348.047 348
16 "16" 182.047 182
32 "32" 100.547 100
64 "64" 60.1719 60.1
128 "128" 40.0781 40.1
END
$series1 << END
# x, column, ours, published
1 "1" 2462.05 2462
2 "2" 628.047 628
4 "4" 167.047 167
8 "8" 50.5469 50.5
16 "16" 13.2969 13.3
32 "32" 3.67188 3.67
64 "64" 1.10938 1.1
128 "128" 0.390625 0.39
END
$series2 << END
# x, column, ours, published
1 "1" 2461.83 2461
2 "2" 627.828 627
4 "4" 166.828 166
8 "8" 50.3281 50.3
16 "16" 13.0781 13.1
32 "32" 3.45312 3.45
64 "64" 0.890625 0.89
128 "128" 0.210938 0.21
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Level 1", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "Level 2", \
  $series2 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#009e73' title "Level 3", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  $series1 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
