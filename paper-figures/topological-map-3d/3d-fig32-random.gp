set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(B) Time on the random images"
set xlabel "voxels (millions)"
set ylabel "time (s)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set logscale x 10
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.00122343 0.16
0.262144 "64^3" 0.00525851 1.15
2.09715 "128^3" 0.0398135 7.58
4.096 "160^3" 0.0774347 13.86
7.07789 "192^3" 0.14648 23.34
11.2394 "224^3" 0.192004 36.49
16.5814 "255^3" 0.35275 53.06
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "random images", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
