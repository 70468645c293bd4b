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
0.032768 "32^3" 0.00110793 0.16
0.262144 "64^3" 0.00817861 1.09
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 1.44515e-05 0
0.262144 "64^3" 0.000122466 0.04
END
$series2 << END
# x, column, ours, published
0.032768 "32^3" 1.18906e-05 0
0.262144 "64^3" 9.35182e-05 0.01
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "Step 2", \
  $series1 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#d55e00' title "Step 3", \
  $series2 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#009e73' title "Step 4", \
  $series0 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)", \
  $series1 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle
