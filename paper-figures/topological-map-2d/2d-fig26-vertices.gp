set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(c) Vertices"
set xlabel "picture"
set ylabel "vertices (% of level 1)"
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
0 "Airplane" 53.7269 nan
1 "Baboon" 53.9519 nan
2 "Goldhill" 47.4253 nan
3 "Lena" 60.4553 nan
4 "Peppers" 62.5467 nan
5 "Mean of 5" 55.6212 nan
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 22.8494 nan
1.26667 "Baboon" 12.0235 nan
2.26667 "Goldhill" 12.6372 nan
3.26667 "Lena" 17.9886 nan
4.26667 "Peppers" 17.2679 nan
5.26667 "Mean of 5" 16.5533 nan
END
plot $series0 using 1:3 with boxes linecolor '#0072b2' title "Level 1 vertices", \
  $series1 using 1:3:xtic(2) with boxes linecolor '#d55e00' title "Level 2 vertices", \
  $series2 using 1:3 with boxes linecolor '#009e73' title "Level 3 vertices"
