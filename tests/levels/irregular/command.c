/* The hierarchy from the shell: its options, its example and its experiment. */
#include "tests/support/shell.h"

#include <string.h>

static void prints(const char *line, const char *words) {
    const char *output = succeeds(line);
    cr_assert_not_null(strstr(output, words), "%s: %s", line, output);
}

Test(command, cuts_starts_boundaries_and_constraints) {
    succeeds("printf '1 1 1 9\\n1 5 1 9\\n1 1 1 9\\n' > a.txt && "
             "printf '0 0 0 0\\n0 9 0 0\\n0 0 0 0\\n' > edges.txt && "
             "gpyr build a.txt --rule ward -o a.h5");
    prints("gpyr export a.h5 --cut 3 -o cut.h5 && gpyr check cut.h5 && gpyr info cut.h5",
           "3 regions");
    prints("gpyr build a.txt --rule ward --cut 1e1 --omit 1 -o cut.png", "), 10 regions");
    succeeds("gpyr export a.h5 --cut 2 -o a.geojson && gpyr export a.h5 --saliency -o s.png");
    prints("gpyr build s.png --scheme topological", "shape (7, 9)");
    /* The ring's borders have the values 4 and 8, or by the boundary image 4.5 and 0. */
    prints("gpyr build a.txt --rule boundary --start a.txt --threshold 1", "3 regions");
    prints("gpyr build a.txt --rule boundary --start a.txt --threshold 1 --boundary edges.txt",
           "2 regions");
    prints("gpyr build a.txt --rule components --forbid holes", "4 regions");
    refused("gpyr build a.txt --rule ward --by area", 2, "--rule watershed");
    refused("gpyr build a.txt --rule ward --forbid holes,", 2, "holes,tunnels");
    refused("gpyr build a.txt --rule ward --start s.png", 1, "7 pixels along axis 0");
    succeeds("sed s/5/0.5/ a.txt > half.txt && sed s/5/-5/ a.txt > minus.txt");
    refused("gpyr build a.txt --rule ward --start half.txt", 1, "the start image");
    refused("gpyr build a.txt --rule boundary --boundary minus.txt", 1, "pixel 5 is negative");
    refused("gpyr export a.h5 --cut 13 -o a.png", 1, "1 to 12 regions");
    refused("gpyr export a.h5 --cut 2 --level 1 -o a.png", 2, "not both");
    refused("gpyr export a.h5 --saliency -o a.svg", 2, "an image");
    refused("gpyr build a.txt -o b.h5 > log && gpyr export b.h5 --cut 2 -o a.png", 1, "irregular");
}

/* Two halves of 32 pixels. Cut into single pixels, each half is covered by 1/32, the variation is
 * log2(32) bits, and 2 * 32 * 31 of the 64 * 63 pairs disagree. */
Test(command, the_experiment_gives_the_measures_of_a_known_case) {
    succeeds("mkdir in && yes '0 0 0 0 9 9 9 9' | head -8 > in/a.txt && "
             "gpyr build in/a.txt -o in/a.gt0.png");
    cr_assert_eq(shell("gpyr reproduce segmentation --images in -o out").status, 0);
    const char *table = succeeds("grep ^ward out/segmentation.csv | cut -d, -f1,2,4");
    static const char *const rows[] = {
        "ward,covering ODS,1\n", "ward variation,2 regions,0\n", "covering,64 regions,0.03125\n",
        "ward variation,64 regions,5\n", "ward Rand index,64 regions,0.5079"};
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++) {
        cr_assert_not_null(strstr(table, rows[k]), "%s", table);
    }
}

/* The example reads every third voxel, which here makes a ring about a line. */
Test(command, the_example_leaves_no_tunnel) {
    succeeds("mkdir in && for z in 0 1 2 3; do (echo P2 7 7 255; for y in 0 1 2 3 4 5 6; do "
             "echo 9 9 9 $((y == 3 ? 0 : 9)) 9 9 9; done) > in/$z.pgm; done");
    const char *output = succeeds("no_tunnels in 2"), *constrained = strstr(output, "constrained");
    cr_assert(constrained && strstr(output, " 1 tunnels") && !strstr(constrained, " 1 tunnels"),
              "%s", output);
}
