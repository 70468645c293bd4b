set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(A) Time on the cubic images"
set xlabel "voxels (millions)"
set ylabel "time (s)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set logscale x 10
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.00098908 0.15
0.262144 "64^3" 0.00318272 1.11
2.09715 "128^3" 0.0117337 7.83
4.096 "160^3" 0.0250751 15.26
7.07789 "192^3" 0.0358021 26.39
11.2394 "224^3" 0.0676353 42.25
16.5814 "255^3" 0.0657305 63.21
END
plot $series0 using 1:3 with linespoints linewidth 2.5 pointtype 7 pointsize 0.6 linecolor '#0072b2' title "cubic images", \
  $series0 using 1:4 with linespoints dashtype (1,4) pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
