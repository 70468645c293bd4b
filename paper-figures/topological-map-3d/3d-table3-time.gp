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
0.032768 "32^3" 2.08125e-06 0
0.262144 "64^3" 1.08946e-05 0
2.09715 "128^3" 8.31757e-05 0.01
4.096 "160^3" 0.000198996 0.01
7.07789 "192^3" 0.000380242 0.02
11.2394 "224^3" 0.000571741 0.03
16.5814 "255^3" 0.00104557 0.04
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.00098377 0.15
0.262144 "64^3" 0.00315215 1.09
2.09715 "128^3" 0.0115868 7.67
4.096 "160^3" 0.0247748 14.93
7.07789 "192^3" 0.0352417 25.79
11.2394 "224^3" 0.0667564 41.29
16.5814 "255^3" 0.0645557 61.89
END
$series2 << END
# x, column, ours, published
0.032768 "32^3" 8.14e-07 0
0.262144 "64^3" 1.0902e-06 0
2.09715 "128^3" 2.19083e-06 0.05
4.096 "160^3" 0 0.09
7.07789 "192^3" 0 0.16
11.2394 "224^3" 0 0.26
16.5814 "255^3" 0 0.41
END
$series3 << END
# x, column, ours, published
0.032768 "32^3" 2.3395e-06 0
0.262144 "64^3" 2.0687e-05 0.01
2.09715 "128^3" 6.00908e-05 0.11
4.096 "160^3" 0.000113826 0.23
7.07789 "192^3" 0.000145676 0.42
11.2394 "224^3" 0.000267817 0.67
16.5814 "255^3" 0.000288841 0.87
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
