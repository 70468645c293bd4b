set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(B) Time on the random images"
set xlabel "voxels (millions)"
set ylabel "ours, time (s)"
set key below
set yrange [0:*]
set y2label "published, time (s)"
set y2range [0:*]
set y2tics
set ytics nomirror
$series0 << END
# x, column, ours, published
0.032768 "32^3" 0.0012709 0.16
0.262144 "64^3" 0.00510943 1.15
2.09715 "128^3" 0.030525 7.58
4.096 "160^3" 0.0513327 13.86
7.07789 "192^3" 0.0893072 23.34
11.2394 "224^3" 0.132512 36.49
16.5814 "255^3" 0.222642 53.06
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "random images", \
  $series0 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)"
