set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(A) Memory on the cubic images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key below
set yrange [0:*]
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.758502 0.42998
0.262144 "64^3" 2.98125 2.9417
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.662497 nan
0.262144 "64^3" 2.17549 nan
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "cubic images: fitted sizes", \
  $series1 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#d55e00' title "cubic images: real peak", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)"
