set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Steps on the cubic images"
set xlabel "voxels (millions)"
set ylabel "time (s)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set logscale x 10
$series0 << END
# x, column, ours, published
0.032768 "32^3" 2.442e-06 0
0.262144 "64^3" 1.05198e-05 0
2.09715 "128^3" 9.97502e-05 0.01
4.096 "160^3" 0.000190847 0.01
7.07789 "192^3" 0.000294845 0.02
11.2394 "224^3" 0.000556445 0.03
16.5814 "255^3" 0.0012714 0.04
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.00135223 0.15
0.262144 "64^3" 0.00372685 1.09
2.09715 "128^3" 0.0144159 7.67
4.096 "160^3" 0.0176846 14.93
7.07789 "192^3" 0.0325637 25.79
11.2394 "224^3" 0.0639076 41.29
16.5814 "255^3" 0.0766113 61.89
END
$series2 << END
# x, column, ours, published
0.032768 "32^3" 7.9125e-07 0
0.262144 "64^3" 9.018e-07 0
2.09715 "128^3" 2.26417e-06 0.05
4.096 "160^3" 0 0.09
7.07789 "192^3" 0 0.16
11.2394 "224^3" 0 0.26
16.5814 "255^3" 0 0.41
END
$series3 << END
# x, column, ours, published
0.032768 "32^3" 3.51125e-06 0
0.262144 "64^3" 3.20216e-05 0.01
2.09715 "128^3" 0.000137419 0.11
4.096 "160^3" 0.000162322 0.23
7.07789 "192^3" 0.000267249 0.42
11.2394 "224^3" 0.00041466 0.67
16.5814 "255^3" 0.000597794 0.87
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
