set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Steps on the cubic images"
set xlabel "voxels (millions)"
set ylabel "ours, time (s)"
set key below
set yrange [0:*]
set y2label "published, time (s)"
set y2range [0:*]
set y2tics
set ytics nomirror
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.00225297 0.15
0.262144 "64^3" 0.00248604 1.09
2.09715 "128^3" 0.00998225 7.67
4.096 "160^3" 0.0156687 14.93
7.07789 "192^3" 0.0305321 25.79
11.2394 "224^3" 0.0542176 41.29
16.5814 "255^3" 0.062914 61.89
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 8.4925e-07 0
0.262144 "64^3" 6.552e-07 0
2.09715 "128^3" 1.97883e-06 0.05
4.096 "160^3" 0 0.09
7.07789 "192^3" 0 0.16
11.2394 "224^3" 0 0.26
16.5814 "255^3" 0 0.41
END
$series2 << END
# x, column, ours, published
0.032768 "32^3" 4.6965e-06 0
0.262144 "64^3" 2.55196e-05 0.01
2.09715 "128^3" 0.000124645 0.11
4.096 "160^3" 0.000160834 0.23
7.07789 "192^3" 0.000257994 0.42
11.2394 "224^3" 0.000407025 0.67
16.5814 "255^3" 0.000622462 0.87
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "Step 2", \
  $series1 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#d55e00' title "Step 3", \
  $series2 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#009e73' title "Step 4", \
  $series0 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)", \
  $series1 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle
