#include "tests/levels/blocks/cut.h"

#include "gmap/base.h"

#include <string.h>

gpyr_status summarise_box(gpyr_context *context, const gpyr_image *image, const int64_t *start,
                          const int64_t *stop, gpyr_list *corners, gpyr_summary **summary) {
    const gpyr_layout *whole = gpyr_image_layout(image);
    gpyr_layout layout = *whole;
    for (int k = 0; k < layout.dimension; k++) {
        layout.shape[k] = stop[k] - start[k];
    }
    gpyr_image *block = NULL;
    GP_TRY(gpyr_image_create(context, &layout, &block));
    for (int64_t pixel = 0; pixel < gpyr_image_pixel_count(block); pixel++) {
        int64_t index = 0, rest = pixel, stride = 1;
        for (int k = layout.dimension - 1; k >= 0; k--) {
            index += (start[k] + rest % layout.shape[k]) * stride;
            rest /= layout.shape[k];
            stride *= whole->shape[k];
        }
        ((uint8_t *)gpyr_image_samples(block))[pixel] =
            ((uint8_t *)gpyr_image_samples(image))[index];
    }
    const gpyr_status status =
        gpyr_summary_create(context, block, whole->shape, start, corners, summary);
    gpyr_image_free(block);
    return status;
}

// NOLINTNEXTLINE(misc-no-recursion)
gpyr_status summarise_cut(gpyr_context *context, const gpyr_image *image, const int64_t *start,
                          const int64_t *stop, int cuts, uint64_t *seed, gpyr_list *corners,
                          gpyr_summary **summary) {
    const int n = gpyr_image_layout(image)->dimension, axis = (int)random_below(seed, n);
    if (cuts == 0 || stop[axis] - start[axis] == 1) {
        return summarise_box(context, image, start, stop, corners, summary);
    }
    int64_t middle[2][3];
    memcpy(middle[0], stop, (size_t)n * sizeof *stop);
    memcpy(middle[1], start, (size_t)n * sizeof *start);
    middle[0][axis] = middle[1][axis] =
        start[axis] + 1 + random_below(seed, stop[axis] - start[axis] - 1);
    gpyr_summary *halves[2] = {0};
    gpyr_list theirs[2] = {0}, numbers = {0};
    gpyr_status status = GPYR_OK;
    const int64_t swap = random_below(seed, 2);
    for (int k = 0; k < 2 && status == GPYR_OK; k++) {
        status = summarise_cut(context, image, k ^ swap ? middle[1] : start,
                               k ^ swap ? stop : middle[0], cuts - 1, seed, &theirs[k], &halves[k]);
    }
    if (status == GPYR_OK) {
        status = gpyr_summary_merge(context, halves[0], halves[1], &numbers, corners, summary);
    }
    for (int k = 0; k < 2 && status == GPYR_OK; k++) {
        const int64_t *own = numbers.items + k * (gpyr_summary_region_count(halves[0]) + 1);
        for (int64_t i = 0; i < theirs[k].count && status == GPYR_OK; i++) {
            const int64_t item = theirs[k].items[i];
            status = gp_list_push(context, corners, i % 2 ? item : own[item]);
        }
    }
    for (int k = 0; k < 2; k++) {
        gpyr_summary_free(halves[k]);
        gpyr_list_free(&theirs[k]);
    }
    gpyr_list_free(&numbers);
    return status;
}

uint8_t *bytes_of(const gpyr_summary *summary, int64_t *size) {
    *size = gpyr_summary_to_bytes(summary, NULL, 0);
    uint8_t *bytes = malloc((size_t)*size);
    require(gpyr_summary_to_bytes(summary, bytes, *size) == *size);
    return bytes;
}
