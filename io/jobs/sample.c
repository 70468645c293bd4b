/* A label image to try things on. */
#include "io/jobs/settings.h"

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

gpyr_status gpyr_sample(gpyr_context *context, const gpyr_setting *settings, gpyr_image **image) {
    static const gpyr_option options[] = {{"size", "WIDTHxHEIGHT", ""}, {0}};
    const gp_job job = {context, settings};
    int64_t size[3] = {DEFAULT_WIDTH, DEFAULT_HEIGHT};
    int sides = 0;
    GP_TRY(gp_settings_check(
        &job, (const gpyr_option_group *[]){&(gpyr_option_group){"", options}, NULL}));
    GP_TRY(gp_setting_size(&job, "size", size, &sides));
    if (sides == 3) {
        return gp_refuse_value(&job, "size", "WIDTHxHEIGHT in pixels, such as 640x480");
    }
    const int64_t width = size[0], height = size[1];
    const gpyr_layout layout = {.dimension = 2, .shape = {height, width}, .type = GPYR_UINT8};
    GP_TRY(gpyr_image_create(context, &layout, image));
    uint8_t *labels = gpyr_image_samples(*image);
    for (int64_t y = 0; y < height; y++) {
        for (int64_t x = 0; x < width; x++) {
            labels[y * width + x] = label_at((2 * x + 1) * SCENE_WIDTH / (2 * width),
                                             (2 * y + 1) * SCENE_HEIGHT / (2 * height));
        }
    }
    return GPYR_OK;
}
