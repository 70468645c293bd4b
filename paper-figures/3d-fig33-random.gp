set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(B) Memory on the random images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key below
set yrange [0:*]
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.864689 0.553906
0.262144 "64^3" 4.01755 3.7915
2.09715 "128^3" 32.7719 25.5
4.096 "160^3" 52.7183 46.3
7.07789 "192^3" 73.683 77.2
11.2394 "224^3" 103.928 119.2
16.5814 "255^3" 203.885 170.4
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.754922 nan
0.262144 "64^3" 3.09138 nan
2.09715 "128^3" 24.3726 nan
4.096 "160^3" 37.7986 nan
7.07789 "192^3" 51.1805 nan
11.2394 "224^3" 70.3974 nan
16.5814 "255^3" 147.035 nan
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "random images: fitted sizes", \
  $series1 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#d55e00' title "random images: real peak", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)"
