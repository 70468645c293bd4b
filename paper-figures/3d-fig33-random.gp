set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(B) Memory on the random images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key below
set yrange [0:*]
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.864896 0.553906
0.262144 "64^3" 4.00855 3.7915
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.75513 nan
0.262144 "64^3" 3.08239 nan
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "random images: fitted sizes", \
  $series1 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#d55e00' title "random images: real peak", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)"
