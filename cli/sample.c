/* gpyr sample: a label image to try the other commands on. */
#include "command.h"

#include <gpyr/image_file.h>

/* The scene is laid out on 1000 x 750 units, in integers, so it is the same on every machine. */
enum { SCENE_WIDTH = 1000, SCENE_HEIGHT = 750, DEFAULT_WIDTH = 320, DEFAULT_HEIGHT = 240 };

static bool in_disk(int64_t x, int64_t y, int64_t centre_x, int64_t centre_y, int64_t radius) {
    return (x - centre_x) * (x - centre_x) + (y - centre_y) * (y - centre_y) < radius * radius;
}

/* A triangle and a ring with an island, over three fields that meet at a junction. */
static uint8_t label_at(int64_t x, int64_t y) {
    if (in_disk(x, y, 300, 300, 200)) {
        return in_disk(x, y, 320, 290, 95) ? 5 : 4;
    }
    if (3 * x - y > 1300 && 2 * y + 3 * x < 3900 && 5 * y - x > 300 && 4 * y + x < 3300) {
        return 6;
    }
    if (7 * y + 2 * x > 4900) {
        return 3;
    }
    return 4 * x + y < 2500 ? 1 : 2;
}

static gpyr_status run(invocation *call) {
    const char *path = NULL;
    int64_t width = DEFAULT_WIDTH;
    int64_t height = DEFAULT_HEIGHT;
    TRY(option_output(call, &path));
    TRY(option_size(call, "size", &width, &height));
    const gpyr_layout layout = {.dimension = 2, .shape = {height, width}, .type = GPYR_UINT8};
    gpyr_image *image = NULL;
    TRY(gpyr_image_create(call->context, &layout, &image));
    uint8_t *labels = gpyr_image_samples(image);
    for (int64_t y = 0; y < height; y++) {
        for (int64_t x = 0; x < width; x++) {
            labels[y * width + x] = label_at((2 * x + 1) * SCENE_WIDTH / (2 * width),
                                             (2 * y + 1) * SCENE_HEIGHT / (2 * height));
        }
    }
    const gpyr_status status = gpyr_image_write(call->context, image, path);
    gpyr_image_free(image);
    return status;
}

static const gpyr_option options[] = {
    {"output", "OUT", "the image to write: .png, .tif, .npy, .nii, .nii.gz or .nrrd"},
    {"size", "WIDTHxHEIGHT", "in pixels; 320x240 by default"},
    {0}};

const command sample_command = {
    .name = "sample",
    .usage = "-o OUT.png",
    .summary = "write a small label image to try gpyr on",
    .details = "Draws a 2D image with the labels 1 to 6: straight and round borders, junctions, "
               "and a region inside another.",
    .example = "gpyr sample -o labels.png",
    .options = options,
    .run = run};
