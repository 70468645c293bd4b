set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Parts with the fitted record sizes, on the random images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set logscale x 10
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.272463 0.305176
0.262144 "64^3" 2.16921 2.1
2.09715 "128^3" 20.6744 13.5
4.096 "160^3" 30.8193 23.8
7.07789 "192^3" 37.9129 38.9
11.2394 "224^3" 48.8847 59.3
16.5814 "255^3" 117.902 83.4
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.00661926 0.00351563
0.262144 "64^3" 0.059523 0.0319336
2.09715 "128^3" 0.510645 0.3
4.096 "160^3" 0.814746 0.7
7.07789 "192^3" 1.26362 1.3
11.2394 "224^3" 1.82212 2.1
16.5814 "255^3" 2.44224 3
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
0.032768 "32^3" 0.459018 0.11416
0.262144 "64^3" 0.634964 0.635742
2.09715 "128^3" 2.17035 3.6
4.096 "160^3" 3.30303 6.1
7.07789 "192^3" 4.88827 9.8
11.2394 "224^3" 6.89851 14.6
16.5814 "255^3" 12.3787 20.4
END
$series5 << END
# x, column, ours, published
0.032768 "32^3" 0.869145 0.553906
0.262144 "64^3" 3.8875 3.7915
2.09715 "128^3" 31.4499 25.5
4.096 "160^3" 50.7095 46.3
7.07789 "192^3" 71.2768 77.2
11.2394 "224^3" 100.769 119.2
16.5814 "255^3" 196.349 170.4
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
