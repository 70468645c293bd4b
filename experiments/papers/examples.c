/* What the modeler's worked examples share, beside their plates. */
#include "experiments/papers/plate.h"

#include <gpyr/invariants.h>
#include <string.h>

gpyr_status gp_image_of_digits(gpyr_context *context, const char *rows, gpyr_image **image) {
    const int64_t width = (int64_t)strcspn(rows, " ");
    const gpyr_layout layout = {.dimension = 2,
                                .shape = {((int64_t)strlen(rows) + 1) / (width + 1), width}};
    GP_TRY(gpyr_image_create(context, &layout, image));
    for (uint8_t *label = gpyr_image_samples(*image); *rows; rows++) {
        if (*rows != ' ') {
            *label++ = (uint8_t)(*rows - '0');
        }
    }
    return GPYR_OK;
}

gpyr_status gp_report_isomorphic(gpyr_context *context, gp_trial *trial, const char *row,
                                 const gpyr_map *a, const gpyr_map *b) {
    bool same = false;
    GP_TRY(gpyr_map_isomorphic(context, a, b, &same));
    return gp_report_claim(context, trial, row, "value", same);
}
