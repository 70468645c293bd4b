set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Tunnels of the random images"
set xlabel "voxels (millions)"
set ylabel "tunnels in a region"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.247911 1.01
0.262144 "64^3" 0.299469 0.71
2.09715 "128^3" 0.323367 0.34
4.096 "160^3" 0.323912 0.27
7.07789 "192^3" 0.264347 0.23
11.2394 "224^3" 0.22868 0.2
16.5814 "255^3" 0.278251 0.18
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "Nb Tunnels", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
