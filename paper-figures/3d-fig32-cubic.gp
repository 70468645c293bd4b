set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(A) Time on the cubic images"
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
0.032768 "32^3" 0.0022586 0.15
0.262144 "64^3" 0.00251129 1.11
2.09715 "128^3" 0.0101084 7.83
4.096 "160^3" 0.0158387 15.26
7.07789 "192^3" 0.0307917 26.39
11.2394 "224^3" 0.054842 42.25
16.5814 "255^3" 0.0635375 63.21
END
plot $series0 using 1:3 with linespoints linewidth 2 pointtype 7 pointsize 0.5 linecolor '#0072b2' title "cubic images", \
  $series0 using 1:4 axes x1y2 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' title "published (rings)"
