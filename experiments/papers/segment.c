#include "experiments/papers/segment.h"

#include "gmap/sets.h"
#include "levels/image/image.h"

#include <math.h>
#include <stdlib.h>

enum { BISECTIONS = 12 };

typedef struct mass {
    double sum, pixels;
} mass;

typedef struct merging {
    const gpyr_image *picture;
    uint32_t *forest;
    mass *masses; /* by root */
} merging;

static double grey_of(const gpyr_image *picture, int64_t pixel) {
    const int channels = picture->layout.channels;
    double sum = 0;
    for (int c = 0; c < channels; c++) {
        sum += gp_real_get(picture->layout.type, picture->samples, pixel * channels + c);
    }
    return sum / channels;
}

static bool merge_if_alike(const merging *job, uint32_t a, uint32_t b, double threshold) {
    a = gp_forest_find(job->forest, a);
    b = gp_forest_find(job->forest, b);
    const mass first = job->masses[a];
    const mass second = job->masses[b];
    if (a == b || !(fabs(first.sum / first.pixels - second.sum / second.pixels) <= threshold)) {
        return false;
    }
    (void)gp_forest_join(job->forest, a, b);
    job->masses[a < b ? a : b] = (mass){first.sum + second.sum, first.pixels + second.pixels};
    return true;
}

/* One scan, in which each pixel's region may join those on its left and above. Returns how many
 * regions are left. */
static int64_t scan(const merging *job, double threshold) {
    const uint32_t width = (uint32_t)job->picture->layout.shape[1];
    int64_t regions = job->picture->pixels;
    for (uint32_t pixel = 0; pixel < job->picture->pixels; pixel++) {
        job->forest[pixel] = pixel;
        job->masses[pixel] = (mass){grey_of(job->picture, pixel), 1};
        regions -= pixel % width > 0 && merge_if_alike(job, pixel, pixel - 1, threshold);
        regions -= pixel >= width && merge_if_alike(job, pixel, pixel - width, threshold);
    }
    return regions;
}

static double tune(const merging *job, int64_t regions) {
    double darkest = INFINITY;
    double lightest = -INFINITY;
    for (int64_t pixel = 0; pixel < job->picture->pixels; pixel++) {
        darkest = fmin(darkest, grey_of(job->picture, pixel));
        lightest = fmax(lightest, grey_of(job->picture, pixel));
    }
    double threshold = (lightest - darkest) / 4;
    double best = threshold;
    int64_t least_miss = INT64_MAX;
    for (int k = 1; k <= BISECTIONS; k++) {
        const int64_t excess = scan(job, threshold) - regions;
        if (llabs(excess) < least_miss) {
            least_miss = llabs(excess);
            best = threshold;
        }
        threshold += copysign(ldexp(lightest - darkest, -2 - k), (double)excess);
    }
    return best;
}

gpyr_status gp_segment_picture(gpyr_context *context, const gpyr_image *picture, int64_t regions,
                               gpyr_image **labels) {
    if (picture->layout.dimension != 2 || picture->pixels > INT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a picture is 2D, of fewer than 2^31 pixels");
    }
    gpyr_layout layout = picture->layout;
    layout.type = GPYR_UINT32;
    layout.channels = 1;
    merging job = {.picture = picture, .masses = gp_alloc(context, picture->pixels, sizeof(mass))};
    const gpyr_status status =
        job.masses ? gpyr_image_create(context, &layout, labels) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        job.forest = (*labels)->samples;
        (void)scan(&job, tune(&job, regions));
        for (int64_t pixel = 0; pixel < picture->pixels; pixel++) {
            job.forest[pixel] = job.forest[job.forest[pixel]];
        }
    }
    gp_free(job.masses);
    return status;
}
