set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Steps on the random images"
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
0.032768 "32^3" 0.00124506 0.16
0.262144 "64^3" 0.00487426 1.09
2.09715 "128^3" 0.028703 7.1
4.096 "160^3" 0.0483195 12.99
7.07789 "192^3" 0.0820478 21.87
11.2394 "224^3" 0.121275 34.22
16.5814 "255^3" 0.204011 49.83
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 1.70579e-05 0
0.262144 "64^3" 0.000161744 0.04
2.09715 "128^3" 0.00114633 0.34
4.096 "160^3" 0.00191678 0.62
7.07789 "192^3" 0.00500805 1.05
11.2394 "224^3" 0.00799849 1.61
16.5814 "255^3" 0.0135581 2.28
END
$series2 << END
# x, column, ours, published
0.032768 "32^3" 8.7524e-06 0
0.262144 "64^3" 7.48153e-05 0.01
2.09715 "128^3" 0.000669829 0.13
4.096 "160^3" 0.00107461 0.24
7.07789 "192^3" 0.00173015 0.4
11.2394 "224^3" 0.00261846 0.64
16.5814 "255^3" 0.00467851 0.91
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "Step 2", \
  $series1 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#d55e00' title "Step 3", \
  $series2 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#009e73' title "Step 4", \
  $series0 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)", \
  $series1 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle
