/* Time and memory of full Boruvka pyramids, each at its size and at about a tenth of it.
 *
 *     benchmark_irregular [2d|3d|all] [PHOTOGRAPH]
 *
 * Inputs are generated: smooth waves under noise, so that the first rounds merge at random and
 * leave as many darts as a photograph does. */
#include "measure.h"

#include <gpyr/image_file.h>
#include <gpyr/irregular.h>

#include <inttypes.h>
#include <math.h>

static gpyr_status generate(gpyr_context *context, int dimension, int64_t side,
                            gpyr_image **image) {
    const gpyr_layout layout = {dimension, {side, side, side}, GPYR_UINT8, dimension == 2 ? 3 : 1};
    const gpyr_status status = gpyr_image_create(context, &layout, image);
    if (status != GPYR_OK) {
        return status;
    }
    uint8_t *sample = gpyr_image_samples(*image);
    uint64_t noise = 1;
    for (int64_t pixel = 0; pixel < gpyr_image_pixel_count(*image); pixel++) {
        const int64_t x = pixel % side, y = pixel / side % side, z = pixel / side / side;
        for (int c = 0; c < layout.channels; c++) {
            noise = noise * 6364136223846793005U + 1442695040888963407U;
            const double wave = sin((double)x / 17 + c) * cos((double)y / 23) + sin((double)z / 13);
            *sample++ = (uint8_t)(112 + 50 * wave + (double)(noise >> 59));
        }
    }
    return GPYR_OK;
}

static void report(const char *name, const gpyr_image *image, const gpyr_pyramid *pyramid,
                   double time, const gpyr_context *context) {
    const int levels = gpyr_pyramid_level_count(pyramid);
    const int64_t darts = gpyr_map_dart_count(gpyr_pyramid_map(pyramid, 0));
    printf("%-12s %9" PRId64 " %11" PRId64 " %6d %9" PRId64 " %8.3f %8.1f %8.1f %8.1f %11.1f\n",
           name, gpyr_image_pixel_count(image), darts, levels,
           gpyr_map_dart_count(gpyr_pyramid_map(pyramid, levels - 1)), time,
           1e9 * time / (double)darts, 1e-6 * (double)gpyr_context_memory_peak(context),
           1e-6 * (double)gpyr_context_memory_used(context), 1e-6 * peak_bytes());
}

/* Reads `path` or, if it is NULL, generates a cube. Each run has its own account of memory. */
static bool run(const char *name, const char *path, int dimension, int64_t side) {
    gpyr_context *context = NULL;
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    reset_peak();
    gpyr_status status = gpyr_context_create(NULL, &context);
    if (status == GPYR_OK) {
        status = path ? gpyr_image_read(context, path, NULL, &image)
                      : generate(context, dimension, side, &image);
    }
    const double start = seconds_now();
    if (status == GPYR_OK) {
        status = gpyr_irregular_build(context, image, NULL, &pyramid);
    }
    if (status == GPYR_OK) {
        report(name, image, pyramid, seconds_now() - start, context);
    } else {
        fprintf(stderr, "%s: %s\n", name, gpyr_context_message(context));
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    gpyr_context_free(context);
    return status == GPYR_OK;
}

int main(int argc, char **argv) {
    const char *which = argc > 1 ? argv[1] : "all";
    const bool all = strcmp(which, "all") == 0;
    const bool planes = all || strcmp(which, "2d") == 0, volumes = all || strcmp(which, "3d") == 0;
    if (argc > 3 || !(planes || volumes)) {
        fprintf(stderr, "usage: %s [2d|3d|all] [PHOTOGRAPH]\n", argv[0]);
        return 2;
    }
    printf("%-12s %9s %11s %6s %9s %8s %8s %8s %8s %11s\n", "input", "pixels", "base darts",
           "levels", "top darts", "seconds", "ns/dart", "peak MB", "kept MB", "process MB");
    const bool done =
        (!planes || (run("162 x 162", NULL, 2, 162) && run("512 x 512", NULL, 2, 512))) &&
        (argc < 3 || run("photograph", argv[2], 2, 1)) &&
        (!volumes || (run("59^3", NULL, 3, 59) && run("128^3", NULL, 3, 128)));
    return done ? 0 : 1;
}
