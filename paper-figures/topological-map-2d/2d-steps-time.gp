set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Steps of the extraction"
set xlabel "step"
set ylabel "share of the time (%)"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set boxwidth 0.8
set xrange [-0.6:3.6]
set style fill solid 0.7 noborder
set xtics scale 0 font ',12'
unset grid
set grid ytics
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
0 "Scan" 31.5024 30
1 "Topology" 31.7917 37
2 "Geometry" 14.9401 26
3 "Inclusion tree" 21.7659 7
END
plot $series0 using 1:3:xtic(2) with boxes linecolor '#0072b2' title "Level 3", \
  $series0 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
