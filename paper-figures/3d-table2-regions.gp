set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Regions of the random images"
set xlabel "voxels (millions)"
set ylabel "regions in an image"
set key below
set yrange [0:*]
$series0 << END
# x, column, ours, published
0.032768 "32^3" 143.6 77.9
0.262144 "64^3" 1299.3 730
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "Nb Regs", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)"
