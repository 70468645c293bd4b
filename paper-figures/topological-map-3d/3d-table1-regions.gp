set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Regions of the cubic images"
set xlabel "voxels (millions)"
set ylabel "regions in an image"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
0.032768 "32^3" 146.25 146.2
0.262144 "64^3" 936.2 936.2
2.09715 "128^3" 6241.5 6241.5
4.096 "160^3" 12193.3 12193.3
7.07789 "192^3" 21065.8 21065.8
11.2394 "224^3" 33454.5 33454.5
16.5814 "255^3" 49932 49932
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Nb Regs", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
