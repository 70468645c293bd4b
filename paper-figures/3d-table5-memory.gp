set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Parts on the cubic images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key below
set yrange [0:*]
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.18066 0.180762
0.262144 "64^3" 1.16214 1.2
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.00674057 0.00673828
0.262144 "64^3" 0.0429016 0.0428711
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
0.032768 "32^3" 0.440057 0.111328
0.262144 "64^3" 0.752402 0.675
END
$series5 << END
# x, column, ours, published
0.032768 "32^3" 0.758502 0.42998
0.262144 "64^3" 2.98125 2.9417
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
