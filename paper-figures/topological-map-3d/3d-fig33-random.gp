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
0.032768 "32^3" 0.869145 0.553906
0.262144 "64^3" 3.8875 3.7915
2.09715 "128^3" 31.4499 25.5
4.096 "160^3" 50.7095 46.3
7.07789 "192^3" 71.2768 77.2
11.2394 "224^3" 100.769 119.2
16.5814 "255^3" 196.349 170.4
END
$series1 << END
# x, column, ours, published
0.032768 "32^3" 0.62333 nan
0.262144 "64^3" 1.87692 nan
2.09715 "128^3" 12.7136 nan
4.096 "160^3" 20.3803 nan
7.07789 "192^3" 29.818 nan
11.2394 "224^3" 42.7955 nan
16.5814 "255^3" 80.5487 nan
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "random images: fitted sizes", \
  $series1 using 1:3 with linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4 linecolor '#d55e00' title "random images: real peak", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
