# The layout of every figure. haystat puts a figure's settings above it: stem, heading,
# drawn_heading (for PNG and PDF), x_label, y_label, log_x, log_y, series, and for each series its
# mark, look and name. Block i - 1 of stem.dat holds series i, as x, y, low, high.
POINTS = 0; JOINED_POINTS = 1; LINE = 2; DASHES = 3; BARS = 4

# Okabe and Ito's colour-blind-safe palette, without its yellow. Seven colours and ten markers give
# seventy different looks.
array colours[7] = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000]
array markers[10] = [7, 5, 9, 13, 11, 6, 4, 8, 12, 2]
colour(i) = colours[looks[i] % 7 + 1]
marker(i) = markers[looks[i] % 10 + 1]
# Lines of one colour differ in their dashes.
array dashes[3] = [1, 4, 3]
dash(i) = marks[i] == DASHES ? 2 : dashes[looks[i] / 7 % 3 + 1]

set encoding utf8
set title heading noenhanced
set xlabel x_label noenhanced
set ylabel y_label noenhanced
set key outside right top Left reverse noenhanced samplen 2
set border 3 linecolor rgb '#555555'
set tics nomirror out
set grid linetype 1 linecolor rgb '#E8E8E8'
set errorbars 0.5
set style fill solid 0.3 noborder
data = stem . '.dat'
stats data using 1:2 nooutput name 'all'
if (log_x) {
    set logscale x
    set xrange [all_min_x / 1.2 : all_max_x * 1.2]
    if (all_max_x / all_min_x < 1100) { set xtics 1, 2; unset mxtics }
} else {
    margin = 0.5 + (all_max_x - all_min_x) / 50
    set xrange [all_min_x - margin : all_max_x + margin]
}
set format y '%g'
if (log_y) { set logscale y } else { if (all_min_y >= 0) { set yrange [0:*] } }

# gnuplot cannot choose a style by a variable, so the plot command is put together here.
command = 'plot '
do for [i = 1:series] {
    source = sprintf('data index %d ', i - 1)
    look = sprintf(' linecolor rgb %d dashtype %d ', colour(i), dash(i))
    point = sprintf(' pointtype %d pointsize size ', marker(i))
    key = sprintf('title names[%d], ', i)
    if (marks[i] == BARS) {
        command = command . source . 'using 1:2:(0.9 * ($4 - $3 + 1)) with boxes' . look . key
    }
    if (marks[i] == LINE || marks[i] == DASHES) {
        command = command . source . 'using 1:2 with lines linewidth 1.5' . look . key
    }
    if (marks[i] == POINTS || marks[i] == JOINED_POINTS) {
        style = marks[i] == POINTS ? 'yerrorbars' : 'yerrorlines'
        command = command . source . 'using 1:2:3:4 with ' . style . look . point . key
    }
}

set terminal svg size 860, 480 font 'DejaVu Sans,12' background 'white' noenhanced
set output stem . '.svg'
size = 0.7
evaluate command
set title drawn_heading noenhanced
set terminal pngcairo size 1200, 670 font 'DejaVu Sans,13' linewidth 1.3 noenhanced
set output stem . '.png'
size = 1.4
evaluate command
set terminal pdfcairo size 18cm, 10cm font 'DejaVu Sans,10' noenhanced
set output stem . '.pdf'
size = 0.5
evaluate command
unset output
