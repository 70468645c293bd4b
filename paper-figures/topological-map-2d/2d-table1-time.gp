set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set title "Extraction time"
set xlabel "picture"
set ylabel "time (s)"
set key outside right top reverse Left samplen 2
set logscale y
set format y '%g'
set boxwidth 0.266667
set xrange [-0.6:4.6]
set style fill solid 0.7 noborder
set xtics scale 0 font ',12'
unset grid
set grid ytics
$series0 << END
# x, column, ours, published
-0.266667 "Airplane" 0.00158843 0.08
0.733333 "Baboon" 0.00239149 0.11
1.73333 "Goldhill" 0.00290264 0.14
2.73333 "Lena" 0.00185281 0.08
3.73333 "Peppers" 0.00182686 0.09
END
$series1 << END
# x, column, ours, published
0 "Airplane" 0.00136821 0.06
1 "Baboon" 0.00191495 0.08
2 "Goldhill" 0.00233192 0.11
3 "Lena" 0.00159133 0.08
4 "Peppers" 0.00157562 0.07
END
$series2 << END
# x, column, ours, published
0.266667 "Airplane" 0.00138303 0.05
1.26667 "Baboon" 0.00195023 0.09
2.26667 "Goldhill" 0.0023818 0.11
3.26667 "Lena" 0.00157785 0.08
4.26667 "Peppers" 0.00151262 0.08
END
plot $series0 using 1:3 with points pointtype 7 pointsize 0.8 linecolor '#0072b2' title "Level 1 time", \
  $series1 using 1:3:xtic(2) with points pointtype 7 pointsize 0.8 linecolor '#d55e00' title "Level 2 time", \
  $series2 using 1:3 with points pointtype 7 pointsize 0.8 linecolor '#009e73' title "Level 3 time", \
  $series0 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#0072b2' notitle, \
  $series1 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#d55e00' notitle, \
  $series2 using 1:4 with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor '#009e73' notitle, \
  keyentry with points pointtype 6 pointsize 1.2 linewidth 1.5 linecolor 'black' title "published"
