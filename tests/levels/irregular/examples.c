/* The programs of docs/tutorial.md, run as it says. */
#include "tests/levels/irregular/fixtures.h"
#include "tests/support/files.h"
#include "tests/support/shell.h"

#include <gpyr/storage.h>

#include <string.h>

/* Runs a line that prints `words`, and loads what it saved as `name`. */
static gpyr_pyramid *run(const char *line, const char *name, const char *words) {
    const char *output = succeeds(line);
    cr_assert_not_null(strstr(output, words), "%s", output);
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_pyramid_load(test_context(), scratch_path(name), NULL, &pyramid));
    return pyramid;
}

/* Four noisy bricks, whose two junctions inside are one pixel apart. */
Test(examples, the_rule_finds_four_bricks_and_the_kernel_snaps_their_junctions) {
    enum { SIDE = 24, HEADER = 13 };
    char picture[HEADER + SIDE * SIDE] = "P5 24 24 255\n";
    uint32_t bricks[SIDE * SIDE];
    const uint32_t firsts[] = {0, 12, 12 * SIDE, 12 * SIDE + 13};
    uint64_t seed = 1;
    for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
        const int lower = pixel >= 12 * SIDE, brick = 2 * lower + (pixel % SIDE >= 12 + lower);
        picture[HEADER + pixel] = (char)(70 * brick + random_below(&seed, 4));
        bricks[pixel] = firsts[brick];
    }
    file_of_bytes("bricks.pgm", picture, sizeof picture);
    gpyr_pyramid *merged =
        run("own_rule bricks.pgm merged.h5", "merged.h5", " 36 darts      4 regions\n");
    assert_regions_are(merged, top_of(merged), bricks, SIDE * SIDE);

    gpyr_pyramid *snapped =
        run("own_kernel merged.h5 snapped.h5", "snapped.h5", "contracted edges: 1\n");
    int64_t cells[3] = {0};
    assert_ok(gpyr_pyramid_count_cells(test_context(), snapped, top_of(snapped), cells));
    cr_assert(cells[0] == 5 && cells[1] == 8 && cells[2] == 5);
    gpyr_pyramid_free(merged);
    gpyr_pyramid_free(snapped);
}

Test(examples, the_hills_give_the_levels_that_the_tutorial_prints) {
    succeeds("awk -f '" SOURCE_DIR "/examples/hills.awk' > hills.ppm");
    const char *output = succeeds("own_rule hills.ppm hills.h5");
    cr_assert_not_null(strstr(output, "merge-2         35444 darts   1241 regions\n"), "%s",
                       output);
    cr_assert_not_null(strstr(output, "simplify-7.0       44 darts      6 regions\n"), "%s",
                       output);
}
