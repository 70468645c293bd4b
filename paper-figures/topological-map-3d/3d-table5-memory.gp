set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Parts with the fitted record sizes, on the cubic images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set logscale x 10
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.18066 0.180762
0.262144 "64^3" 1.16214 1.2
2.09715 "128^3" 7.64043 7.6
4.096 "160^3" 14.8607 14.9
7.07789 "192^3" 25.5912 25.6
11.2394 "224^3" 40.5407 40.5
16.5814 "255^3" 60.39 60.4
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.00674057 0.00673828
0.262144 "64^3" 0.0429016 0.0428711
2.09715 "128^3" 0.285759 0.3
4.096 "160^3" 0.558212 0.6
7.07789 "192^3" 0.620613 0.6
11.2394 "224^3" 0.691628 0.7
16.5814 "255^3" 0.785751 0.8
END
$series2 << END
# x, column, ours, published
0.032768 "32^3" 0.0625 0.0625
0.262144 "64^3" 0.5 0.5
2.09715 "128^3" 4 4
4.096 "160^3" 7.8125 7.8
7.07789 "192^3" 13.5 13.5
11.2394 "224^3" 21.4375 21.4
16.5814 "255^3" 31.6265 31.6
END
$series3 << END
# x, column, ours, published
0.032768 "32^3" 0.0685444 0.0685547
0.262144 "64^3" 0.523806 0.523828
2.09715 "128^3" 4.09448 4.1
4.096 "160^3" 7.9599 7.9
7.07789 "192^3" 13.712 13.7
11.2394 "224^3" 21.7259 21.7
16.5814 "255^3" 32 32
END
$series4 << END
# x, column, ours, published
0.032768 "32^3" 0.459334 0.111328
0.262144 "64^3" 0.603506 0.675
2.09715 "128^3" 1.18053 4.3
4.096 "160^3" 1.89935 8.4
7.07789 "192^3" 2.97035 14.2
11.2394 "224^3" 4.46085 22.4
16.5814 "255^3" 6.39239 32.7
END
$series5 << END
# x, column, ours, published
0.032768 "32^3" 0.77778 0.42998
0.262144 "64^3" 2.83235 2.9417
2.09715 "128^3" 17.2012 20.3
4.096 "160^3" 33.0906 39.6
7.07789 "192^3" 56.3942 67.6
11.2394 "224^3" 88.8566 106.8
16.5814 "255^3" 131.195 157.5
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Map", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "Incl. tree", \
  $series2 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#009e73' title "Image", \
  $series3 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#cc79a7' title "Intervoxel", \
  $series4 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#e69f00' title "UF-trees", \
  $series5 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#56b4e9' title "Total", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  $series1 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle, \
  $series3 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#cc79a7' notitle, \
  $series4 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#e69f00' notitle, \
  $series5 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#56b4e9' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
