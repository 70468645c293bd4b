set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(A) Memory on the cubic images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.77778 0.42998
0.262144 "64^3" 2.83235 2.9417
2.09715 "128^3" 17.2012 20.3
4.096 "160^3" 33.0906 39.6
7.07789 "192^3" 56.3942 67.6
11.2394 "224^3" 88.8566 106.8
16.5814 "255^3" 131.195 157.5
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.591627 nan
0.262144 "64^3" 1.44571 nan
2.09715 "128^3" 6.95044 nan
4.096 "160^3" 13.1073 nan
7.07789 "192^3" 22.1706 nan
11.2394 "224^3" 34.827 nan
16.5814 "255^3" 51.2204 nan
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "cubic images: fitted sizes", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "cubic images: real peak", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
