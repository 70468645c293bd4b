set terminal svg size 640,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Extraction time"
set xlabel "picture"
set ylabel "time (s)"
set key below
set logscale y
set boxwidth 0.266667
set style fill solid 0.7 noborder
set offsets 0.4, 0.4, 0, 0
set autoscale xfix
set xtics scale 0
unset grid
set grid ytics
$series0 << END
# x, column, ours, published
-0.266667 "Airplane" 0.00149648 0.08
0.733333 "Baboon" 0.00185836 0.11
1.73333 "Goldhill" 0.00226813 0.14
2.73333 "Lena" 0.00128334 0.08
3.73333 "Peppers" 0.00137539 0.09
END
$series1 << END
# x, column, ours, published
0 "Airplane" 0.00109204 0.06
1 "Baboon" 0.00142262 0.08
2 "Goldhill" 0.00175092 0.11
3 "Lena" 0.00110568 0.08
4 "Peppers" 0.00130679 0.07
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 0.001119 0.05
1.26667 "Baboon" 0.00152047 0.09
2.26667 "Goldhill" 0.00190944 0.11
3.26667 "Lena" 0.00112023 0.08
4.26667 "Peppers" 0.00128546 0.08
END
plot $series0 using 1:3 with boxes linecolor '#0072b2' title "Level 1 time", \
  $series1 using 1:3:xtic(2) with boxes linecolor '#d55e00' title "Level 2 time", \
  $series2 using 1:3 with boxes linecolor '#009e73' title "Level 3 time", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published (rings)", \
  $series1 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  $series2 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle
