set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(a) Memory"
set xlabel "picture"
set ylabel "memory (% of level 1)"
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
-0.266667 "Airplane" 100 nan
0.733333 "Baboon" 100 nan
1.73333 "Goldhill" 100 nan
2.73333 "Lena" 100 nan
3.73333 "Peppers" 100 nan
4.73333 "Mean" 100 nan
END
$series1 << END
# x, column, ours, published
0 "Airplane" 59.4481 nan
1 "Baboon" 56.702 nan
2 "Goldhill" 50.5869 nan
3 "Lena" 64.3396 nan
4 "Peppers" 65.8812 nan
5 "Mean" 59.3916 64
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 39.0437 nan
1.26667 "Baboon" 26.2573 nan
2.26667 "Goldhill" 25.3781 nan
3.26667 "Lena" 34.9276 nan
4.26667 "Peppers" 33.9203 nan
5.26667 "Mean" 31.9054 42
END
plot $series0 using 1:3 with boxes linecolor '#0072b2' title "Level 1 memory", \
  $series1 using 1:3:xtic(2) with boxes linecolor '#d55e00' title "Level 2 memory", \
  $series2 using 1:3 with boxes linecolor '#009e73' title "Level 3 memory", \
  $series1 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published (rings)", \
  $series2 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle
