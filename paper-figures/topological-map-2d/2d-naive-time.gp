set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "The naive and the optimal algorithm"
set xlabel "image"
set ylabel "time (s)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set boxwidth 0.4
set xrange [-0.6:5.6]
set style fill solid 0.7 noborder
set xtics scale 0 font ',12'
unset grid
set grid ytics
$series0 << END
# x, column, ours, published
-0.2 "squares 2" 0.0141641 nan
0.8 "squares 16" 0.0106978 nan
1.8 "columns 2" 0.0125055 nan
2.8 "columns 16" 0.0090693 nan
3.8 "stairs 2" 0.0149982 nan
4.8 "stairs 16" 0.0102607 nan
END
$series1 << END
# x, column, ours, published
0.2 "squares 2" 0.000375714 nan
1.2 "squares 16" 3.9584e-05 nan
2.2 "columns 2" 9.049e-05 nan
3.2 "columns 16" 5.2789e-05 nan
4.2 "stairs 2" 0.000121719 nan
5.2 "stairs 16" 5.1086e-05 nan
END
plot $series0 using 1:3 with points pointtype 7 pointsize 0.8 linecolor '#0072b2' title "Naive time", \
  $series1 using 1:3:xtic(2) with points pointtype 7 pointsize 0.8 linecolor '#d55e00' title "Optimal time"
