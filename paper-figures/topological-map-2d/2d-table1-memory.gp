set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Memory with the fitted record sizes"
set xlabel "picture"
set ylabel "memory (MB)"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set boxwidth 0.266667
set xrange [-0.6:4.6]
set style fill solid 0.7 noborder
set xtics scale 0 font ',12'
unset grid
set grid ytics
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
-0.266667 "Airplane" 3.76833 3.85
0.733333 "Baboon" 6.65121 6.11
1.73333 "Goldhill" 7.92815 7.97
2.73333 "Lena" 4.30812 4.36
3.73333 "Peppers" 4.4519 4.36
END
$series1 << END
# x, column, ours, published
0 "Airplane" 2.33607 2.34
1 "Baboon" 3.878 3.9
2 "Goldhill" 4.1564 4.26
3 "Lena" 2.85014 2.98
4 "Peppers" 3.00628 2.94
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 1.61539 1.6
1.26667 "Baboon" 1.92804 1.89
2.26667 "Goldhill" 2.2322 2.24
3.26667 "Lena" 1.64763 1.66
4.26667 "Peppers" 1.65209 1.61
END
plot $series0 using 1:3 with boxes linecolor '#0072b2' title "Level 1 memory", \
  $series1 using 1:3:xtic(2) with boxes linecolor '#d55e00' title "Level 2 memory", \
  $series2 using 1:3 with boxes linecolor '#009e73' title "Level 3 memory", \
  $series0 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  $series1 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  $series2 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
