/* examples/split_and_merge.c, on a disc and a bar under noise. */
#include "tests/levels/edit/bench.h"
#include "tests/support/shell.h"

#include <gpyr/image_file.h>

#include <stdlib.h>
#include <string.h>

enum { WIDTH = 70, HEIGHT = 50 };

static int grey_of(int64_t x, int64_t y) {
    return (x - 20) * (x - 20) + (y - 25) * (y - 25) < 150 ? 200 : x > 45 && x < 60 ? 130 : 60;
}

Test(example, finds_the_shapes_under_the_noise) {
    uint64_t seed = 1;
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &(gpyr_layout){2, {HEIGHT, WIDTH}, GPYR_UINT8, 1},
                                &image));
    uint8_t *samples = gpyr_image_samples(image);
    for (int64_t i = 0; i < WIDTH * HEIGHT; i++) {
        samples[i] = (uint8_t)(grey_of(i % WIDTH, i / WIDTH) + random_below(&seed, 21) - 10);
    }
    assert_ok(gpyr_image_write(test_context(), image, scratch_path("in.png")));
    gpyr_image_free(image);

    cr_assert(strstr(succeeds("split_and_merge in.png out.png 4"), "merged into 4 regions\n"));
    assert_ok(gpyr_image_read(test_context(), scratch_path("out.png"), NULL, &image));
    samples = gpyr_image_samples(image);
    for (int64_t i = 0; i < WIDTH * HEIGHT; i++) {
        const int64_t x = i % WIDTH;
        const int64_t y = i / WIDTH;
        const int grey = grey_of(x, y);
        const bool border =
            x == 0 || y == 0 || grey_of(x - 1, y) != grey || grey_of(x, y - 1) != grey;
        require(border ? samples[i] == 0 : abs(samples[i] - grey) <= 1);
    }
    gpyr_image_free(image);
}
