set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced
set grid linecolor '#cccccc'
set size ratio -1
set xlabel 'x'
set ylabel 'y'
set key outside right top reverse Left
set xrange [-0.5:14.5]
set yrange [-0.5:6.5]
$pointels << END
0 0
1 0
1 1
2 1
3 1
3 2
4 2
5 2
6 2
6 3
7 3
8 3
8 4
9 4
10 4
10 5
11 5
12 5
13 5
13 6
14 6
END
a = 3; b = -7; low = -5; high = 5
y(x, c) = (c - a * x) / b
name(relation, c) = sprintf('%dx - %dy %s %d', a, -b, relation, c)
plot $pointels using 1:2:(0.5):(0.5) with boxxyerror fill solid linecolor '#dddddd' notitle, \
  $pointels with points pointtype 7 pointsize 0.4 linecolor 'black' notitle, \
  y(x, low) linecolor '#0072b2' title name('>=', low), \
  y(x, 0) linecolor 'black' linewidth 2 title name('=', 0), \
  y(x, high) linecolor '#d55e00' dashtype 2 title name('<', high)
