set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(A) Memory on the cubic images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key below
set yrange [0:*]
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.77451 0.42998
0.262144 "64^3" 2.98208 2.9417
2.09715 "128^3" 17.7241 20.3
4.096 "160^3" 33.798 39.6
7.07789 "192^3" 57.3632 67.6
11.2394 "224^3" 90.1728 106.8
16.5814 "255^3" 133.161 157.5
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.678505 nan
0.262144 "64^3" 2.17632 nan
2.09715 "128^3" 11.2933 nan
4.096 "160^3" 21.2448 nan
7.07789 "192^3" 35.9351 nan
11.2394 "224^3" 56.4134 nan
16.5814 "255^3" 83.382 nan
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "cubic images: fitted sizes", \
  $series1 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#d55e00' title "cubic images: real peak", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)"
