set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(B) Memory on the random images"
set xlabel "voxels (millions)"
set ylabel "memory (MB)"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.859044 0.553906
0.262144 "64^3" 3.97878 3.7915
2.09715 "128^3" 32.733 25.5
4.096 "160^3" 52.6426 46.3
7.07789 "192^3" 73.6828 77.2
11.2394 "224^3" 103.917 119.2
16.5814 "255^3" 203.902 170.4
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.749438 nan
0.262144 "64^3" 3.05277 nan
2.09715 "128^3" 24.334 nan
4.096 "160^3" 37.723 nan
7.07789 "192^3" 51.1805 nan
11.2394 "224^3" 70.3856 nan
16.5814 "255^3" 147.053 nan
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "random images: fitted sizes", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "random images: real peak", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
