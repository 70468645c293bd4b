set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(a) Memory"
set xlabel "picture"
set ylabel "memory (% of level 1)"
set key outside right top reverse Left samplen 2
set yrange [0:*]
set boxwidth 0.266667
set xrange [-0.6:5.6]
set style fill solid 0.7 noborder
set xtics scale 0 font ',12'
unset grid
set grid ytics
set offsets 0, 0, graph 0.04, 0
$series0 << END
# x, column, ours, published
-0.266667 "Airplane" 100 nan
0.733333 "Baboon" 100 nan
1.73333 "Goldhill" 100 nan
2.73333 "Lena" 100 nan
3.73333 "Peppers" 100 nan
4.73333 "Mean of 5" 100 nan
END
$series1 << END
# x, column, ours, published
0 "Airplane" 61.9921 60.8
1 "Baboon" 58.3052 63.8
2 "Goldhill" 52.4259 53.5
3 "Lena" 66.1575 68.3
4 "Peppers" 67.528 67.4
5 "Mean of 5" 61.2817 62.8
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 42.8676 41.6
1.26667 "Baboon" 28.9878 30.9
2.26667 "Goldhill" 28.1554 28.1
3.26667 "Lena" 38.2447 38.1
4.26667 "Peppers" 37.1098 36.9
5.26667 "Mean of 5" 35.0731 35.1
END
plot $series0 using 1:3 with boxes linecolor '#0072b2' title "Level 1 memory", \
  $series1 using 1:3:xtic(2) with boxes linecolor '#d55e00' title "Level 2 memory", \
  $series2 using 1:3 with boxes linecolor '#009e73' title "Level 3 memory", \
  $series1 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  $series2 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
