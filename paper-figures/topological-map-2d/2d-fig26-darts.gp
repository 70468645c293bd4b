set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "(b) Darts"
set xlabel "picture"
set ylabel "darts (% of level 1)"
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
0 "Airplane" 59.8756 nan
1 "Baboon" 56.9146 nan
2 "Goldhill" 50.8451 nan
3 "Lena" 64.6314 nan
4 "Peppers" 66.1292 nan
5 "Mean of 5" 59.6792 nan
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 33.1011 nan
1.26667 "Baboon" 17.6839 nan
2.26667 "Goldhill" 18.3198 nan
3.26667 "Lena" 26.6495 nan
4.26667 "Peppers" 25.1814 nan
5.26667 "Mean of 5" 24.1871 nan
END
plot $series0 using 1:3 with boxes linecolor '#0072b2' title "Level 1 darts", \
  $series1 using 1:3:xtic(2) with boxes linecolor '#d55e00' title "Level 2 darts", \
  $series2 using 1:3 with boxes linecolor '#009e73' title "Level 3 darts"
