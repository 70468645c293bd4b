# The picture of the tutorial: a sky, a sun, two hills and a lake, under noise.
#
#     awk -f hills.awk > hills.ppm

function channel(value) {
    noise = noise * 16807 % 2147483647
    return int(value + 44 * noise / 2147483647 - 22)
}

BEGIN {
    noise = 1
    print "P3 160 120 255"
    for (y = 0; y < 120; y++) for (x = 0; x < 160; x++) {
        colour = "140 190 230"
        if ((x - 118) ^ 2 + (y - 30) ^ 2 < 300) colour = "232 200 70"
        if (y > 58 + 16 * sin(x / 21 + 2)) colour = "120 110 150"
        if (y > 76 + 12 * sin(x / 30)) colour = "80 150 70"
        if ((x - 110) ^ 2 / 9 + (y - 100) ^ 2 < 110) colour = "40 90 170"
        split(colour, rgb)
        print channel(rgb[1]), channel(rgb[2]), channel(rgb[3])
    }
}
