#include "io/vector/selection.h"

#include <stdlib.h>

static int compare_labels(const void *left, const void *right) {
    const gpyr_label a = *(const gpyr_label *)left, b = *(const gpyr_label *)right;
    return (a > b) - (a < b);
}

static gpyr_status choose(gpyr_context *context, const gpyr_label *sorted, size_t count,
                          gp_selection *selection) {
    for (int64_t region = 1; region <= gpyr_polygons_count(selection->polygons); region++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(selection->polygons, region);
        if (polygon->ring_count > 0 && (count == 0 || !bsearch(&polygon->label, sorted, count,
                                                               sizeof *sorted, compare_labels))) {
            GP_TRY(gpyr_list_push(context, &selection->regions, region));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_select(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                      const gpyr_label *omit, int64_t omit_count, gp_selection *selection) {
    if (omit_count < 0 || (omit_count > 0 && !omit)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "there is no list of %" PRId64 " labels to leave out", omit_count);
    }
    GP_TRY(gpyr_polygons_create(context, pyramid, level, &selection->polygons));
    gpyr_label *sorted = NULL;
    if (omit_count > 0) {
        sorted = gp_duplicate(context, omit, omit_count, sizeof *omit);
        if (!sorted) {
            return GPYR_ERROR_MEMORY;
        }
        qsort(sorted, (size_t)omit_count, sizeof *sorted, compare_labels);
    }
    const gpyr_status status = choose(context, sorted, (size_t)omit_count, selection);
    gp_free(sorted);
    return status;
}

void gp_selection_release(gp_selection *selection) {
    gpyr_polygons_free(selection->polygons);
    gpyr_list_free(&selection->regions);
}
