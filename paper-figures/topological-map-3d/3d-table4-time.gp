set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Steps on the random images"
set xlabel "voxels (millions)"
set ylabel "time (s)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set logscale x 10
$series0 << END
# x, column, ours, published
0.032768 "32^3" 1.518e-06 0
0.262144 "64^3" 9.5258e-06 0
2.09715 "128^3" 0.000108355 0.01
4.096 "160^3" 0.000255594 0.01
7.07789 "192^3" 0.00050883 0.02
11.2394 "224^3" 0.000724783 0.03
16.5814 "255^3" 0.000765289 0.04
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.00120515 0.16
0.262144 "64^3" 0.00509822 1.09
2.09715 "128^3" 0.0386544 7.1
4.096 "160^3" 0.074849 12.99
7.07789 "192^3" 0.139436 21.87
11.2394 "224^3" 0.181361 34.22
16.5814 "255^3" 0.33659 49.83
END
$series2 << END
# x, column, ours, published
0.032768 "32^3" 1.4856e-05 0
0.262144 "64^3" 0.000117238 0.04
2.09715 "128^3" 0.000869546 0.34
4.096 "160^3" 0.00195254 0.62
7.07789 "192^3" 0.00600997 1.05
11.2394 "224^3" 0.00889107 1.61
16.5814 "255^3" 0.0140374 2.28
END
$series3 << END
# x, column, ours, published
0.032768 "32^3" 2.6251e-06 0
0.262144 "64^3" 2.86316e-05 0.01
2.09715 "128^3" 0.000169586 0.13
4.096 "160^3" 0.000320274 0.24
7.07789 "192^3" 0.00070431 0.4
11.2394 "224^3" 0.00098464 0.64
16.5814 "255^3" 0.00148189 0.91
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Step 1", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "Step 2", \
  $series2 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#009e73' title "Step 3", \
  $series3 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#cc79a7' title "Step 4", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  $series1 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle, \
  $series3 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#cc79a7' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
