set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Memory with the fitted record sizes"
set xlabel "picture"
set ylabel "memory (MB)"
set key below
set yrange [0:*]
set boxwidth 0.266667
set style fill solid 0.7 noborder
set offsets 0.4, 0.4, 0, 0
set autoscale xfix
set xtics scale 0
unset grid
set grid ytics
$series0 << END
# x, column, ours, published
-0.266667 "Airplane" 3.53194 3.85
0.733333 "Baboon" 6.40493 6.11
1.73333 "Goldhill" 7.63308 7.97
2.73333 "Lena" 4.08851 4.36
3.73333 "Peppers" 4.23701 4.36
END
$series1 << END
# x, column, ours, published
0 "Airplane" 2.09967 2.34
1 "Baboon" 3.63172 3.9
2 "Goldhill" 3.86134 4.26
3 "Lena" 2.63053 2.98
4 "Peppers" 2.7914 2.94
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 1.379 1.6
1.26667 "Baboon" 1.68176 1.89
2.26667 "Goldhill" 1.93713 2.24
3.26667 "Lena" 1.42802 1.66
4.26667 "Peppers" 1.43721 1.61
END
plot $series0 using 1:3 with boxes linecolor '#0072b2' title "Level 1 memory", \
  $series1 using 1:3:xtic(2) with boxes linecolor '#d55e00' title "Level 2 memory", \
  $series2 using 1:3 with boxes linecolor '#009e73' title "Level 3 memory", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published (rings)", \
  $series1 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  $series2 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle
