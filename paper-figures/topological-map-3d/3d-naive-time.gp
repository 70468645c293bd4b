set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "The naive and the optimal algorithm"
set xlabel "image"
set ylabel "time (s)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set boxwidth 0.4
set xrange [-0.6:3.6]
set style fill solid 0.7 noborder
set xtics scale 0 font ',12'
unset grid
set grid ytics
$series0 << END
# x, column, ours, published
-0.2 "cubic 32^3" 0.162302 nan
0.8 "random 32^3" 0.104763 nan
1.8 "cubic 64^3" 1.25801 nan
2.8 "random 64^3" 1.07777 nan
END
$series1 << END
# x, column, ours, published
0.2 "cubic 32^3" 0.00111968 nan
1.2 "random 32^3" 0.000823833 nan
2.2 "cubic 64^3" 0.00351858 nan
3.2 "random 64^3" 0.00487075 nan
END
plot $series0 using 1:3 with points pointtype 7 pointsize 0.8 linecolor '#0072b2' title "Naive time", \
  $series1 using 1:3:xtic(2) with points pointtype 7 pointsize 0.8 linecolor '#d55e00' title "Optimal time"
