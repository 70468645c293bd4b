set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Parts on the random images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key below
set yrange [0:*]
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.272463 0.305176
0.262144 "64^3" 2.16921 2.1
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.00661926 0.00351563
0.262144 "64^3" 0.059523 0.0319336
END
$series2 << END
# x, column, ours, published
0.032768 "32^3" 0.0625 0.0625
0.262144 "64^3" 0.5 0.5
END
$series3 << END
# x, column, ours, published
0.032768 "32^3" 0.0685444 0.0685547
0.262144 "64^3" 0.523806 0.523828
END
$series4 << END
# x, column, ours, published
0.032768 "32^3" 0.45477 0.11416
0.262144 "64^3" 0.75601 0.635742
END
$series5 << END
# x, column, ours, published
0.032768 "32^3" 0.864896 0.553906
0.262144 "64^3" 4.00855 3.7915
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "Map", \
  $series1 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#d55e00' title "Incl. tree", \
  $series2 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#009e73' title "Image", \
  $series3 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#cc79a7' title "Intervoxel", \
  $series4 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#e69f00' title "UF-trees", \
  $series5 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#56b4e9' title "Total", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)", \
  $series1 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle, \
  $series3 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#cc79a7' notitle, \
  $series4 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#e69f00' notitle, \
  $series5 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#56b4e9' notitle
