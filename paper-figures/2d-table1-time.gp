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
-0.266667 "Airplane" 0.00656378 0.08
0.733333 "Baboon" 0.00154988 0.11
1.73333 "Goldhill" 0.0479819 0.14
2.73333 "Lena" 0.00120033 0.08
3.73333 "Peppers" 0.000949352 0.09
END
$series1 << END
# x, column, ours, published
0 "Airplane" 0.000905707 0.06
1 "Baboon" 0.00121314 0.08
2 "Goldhill" 0.00150253 0.11
3 "Lena" 0.00115601 0.08
4 "Peppers" 0.00101374 0.07
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 0.00091679 0.05
1.26667 "Baboon" 0.00128023 0.09
2.26667 "Goldhill" 0.0017535 0.11
3.26667 "Lena" 0.000997703 0.08
4.26667 "Peppers" 0.000961455 0.08
END
plot $series0 using 1:3 with boxes linecolor '#0072b2' title "Level 1 time", \
  $series1 using 1:3:xtic(2) with boxes linecolor '#d55e00' title "Level 2 time", \
  $series2 using 1:3 with boxes linecolor '#009e73' title "Level 3 time", \
  $series0 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published (rings)", \
  $series1 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle, \
  $series2 using 1:4 axes x1y1 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' notitle
