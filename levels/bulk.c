/* Loops over the public calls that answer for one dart. */
#include "gmap/base.h"
#include "gmap/types.h"

#include <gpyr/bulk.h>

#include <string.h>

static gpyr_status tick(gpyr_context *context, int64_t done, int64_t total) {
    return (done + 1) % (1 << 16) ? GPYR_OK : gp_progress(context, "answering", done, total);
}

void gpyr_bulk_alpha(const gpyr_map *map, int i, const gpyr_list *darts, gpyr_dart *images) {
    for (int64_t k = 0; k < darts->count; k++) {
        images[k] = gpyr_map_alpha(map, i, darts->items[k]);
    }
}

gpyr_status gpyr_bulk_allows(gpyr_context *context, const gpyr_map *map, gpyr_operation operation,
                             int i, const gpyr_list *darts, bool *allowed) {
    for (int64_t k = 0; k < darts->count; k++) {
        GP_TRY(tick(context, k, darts->count));
        GP_TRY(gpyr_map_allows(context, map, operation, i, darts->items[k], &allowed[k]));
    }
    return GPYR_OK;
}

void gpyr_bulk_kernel_fate(const gpyr_kernel *kernel, const gpyr_list *darts, gpyr_fate *fates) {
    for (int64_t k = 0; k < darts->count; k++) {
        fates[k] = gpyr_kernel_fate(kernel, darts->items[k]);
    }
}

void gpyr_bulk_fate(const gpyr_pyramid *pyramid, int level, const gpyr_list *darts,
                    gpyr_fate *fates) {
    for (int64_t k = 0; k < darts->count; k++) {
        fates[k] = gpyr_pyramid_fate(pyramid, level, darts->items[k]);
    }
}

void gpyr_bulk_dart_region(const gpyr_pyramid *pyramid, int level, const gpyr_list *darts,
                           int64_t *regions) {
    for (int64_t k = 0; k < darts->count; k++) {
        regions[k] = gpyr_pyramid_dart_region(pyramid, level, darts->items[k]);
    }
}

void gpyr_bulk_dart_pixel(const gpyr_pyramid *pyramid, int level, const gpyr_list *darts,
                          int64_t *pixels) {
    for (int64_t k = 0; k < darts->count; k++) {
        pixels[k] = gpyr_pyramid_dart_pixel(pyramid, level, darts->items[k]);
    }
}

void gpyr_bulk_pixel_dart(const gpyr_pyramid *pyramid, const gpyr_list *pixels, gpyr_dart *darts) {
    for (int64_t k = 0; k < pixels->count; k++) {
        darts[k] = gpyr_pyramid_pixel_dart(pyramid, pixels->items[k]);
    }
}

gpyr_status gpyr_bulk_pixel_region(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   const gpyr_list *pixels, int64_t *regions) {
    const gpyr_layout *layout = gpyr_pyramid_layout(pyramid);
    int64_t count = pixels ? pixels->count : layout != NULL;
    for (int axis = 0; !pixels && layout && axis < layout->dimension; axis++) {
        count *= layout->shape[axis];
    }
    for (int64_t k = 0; k < count; k++) {
        GP_TRY(tick(context, k, count));
        regions[k] = gpyr_pyramid_pixel_region(pyramid, level, pixels ? pixels->items[k] : k);
    }
    return GPYR_OK;
}

gpyr_status gpyr_bulk_vertex(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const gpyr_list *darts, gpyr_point *points) {
    for (int64_t k = 0; k < darts->count; k++) {
        GP_TRY(tick(context, k, darts->count));
        GP_TRY(gpyr_pyramid_vertex(context, pyramid, level, darts->items[k], &points[k]));
    }
    return GPYR_OK;
}

static gpyr_status append(gpyr_context *context, gpyr_path *all, const gpyr_path *one) {
    GP_TRY(gp_reserve(context, &all->points, &all->capacity, all->count + one->count + 1,
                      sizeof(gpyr_point)));
    for (int64_t k = 0; k < one->count; k++) {
        all->points[all->count++] = one->points[k];
    }
    return GPYR_OK;
}

gpyr_status gpyr_bulk_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                const gpyr_list *darts, gpyr_path *points, int64_t *starts) {
    gpyr_path one = {0};
    gpyr_status status = GPYR_OK;
    starts[0] = points->count = 0;
    for (int64_t k = 0; status == GPYR_OK && k < darts->count; k++) {
        status = gpyr_pyramid_edge_path(context, pyramid, level, darts->items[k], &one);
        status = status == GPYR_OK ? append(context, points, &one) : status;
        status = status == GPYR_OK ? tick(context, k, darts->count) : status;
        starts[k + 1] = points->count;
    }
    gpyr_path_free(&one);
    return status;
}

gpyr_status gpyr_bulk_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid, int i,
                                   const gpyr_list *darts, gpyr_inequality *inequalities) {
    for (int64_t k = 0; k < darts->count; k++) {
        const gpyr_dart dart = darts->items[k];
        GP_TRY(tick(context, k, darts->count));
        GP_TRY(i == 0
                   ? gpyr_modeler_vertex_inequalities(context, pyramid, dart, inequalities + 4 * k)
                   : gpyr_modeler_edge_inequalities(context, pyramid, dart, inequalities + 2 * k));
    }
    return GPYR_OK;
}

void gpyr_bulk_is_fictive(const gpyr_pyramid *pyramid, int level, const gpyr_list *darts,
                          bool *fictive) {
    for (int64_t k = 0; k < darts->count; k++) {
        fictive[k] = gpyr_topological_is_fictive(pyramid, level, darts->items[k]);
    }
}

gpyr_status gpyr_bulk_triple(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const gpyr_list *darts, gpyr_triple *triples) {
    for (int64_t k = 0; k < darts->count; k++) {
        GP_TRY(tick(context, k, darts->count));
        GP_TRY(gpyr_topological_triple(context, pyramid, level, darts->items[k], &triples[k]));
    }
    return GPYR_OK;
}

void gpyr_bulk_dart_contact(const gpyr_round *round, const gpyr_list *darts, int64_t *contacts) {
    for (int64_t k = 0; k < darts->count; k++) {
        contacts[k] = gpyr_round_dart_contact(round, darts->items[k]);
    }
}

typedef struct samples {
    const char *bytes;
    int64_t pixels, size; /* of each */
} samples;

static bool are_equal(void *user, int64_t pixel, int64_t other) {
    const samples *it = user;
    return gp_max(pixel, other) >= it->pixels ||
           !memcmp(it->bytes + pixel * it->size, it->bytes + other * it->size, (size_t)it->size);
}

gpyr_status gpyr_bulk_split(gpyr_context *context, gpyr_editor *editor, int64_t region,
                            const gpyr_image *classes, gpyr_list *parts) {
    const gpyr_layout *layout = gpyr_image_layout(classes);
    samples all = {gpyr_image_samples(classes), gpyr_image_pixel_count(classes),
                   layout->channels * (int64_t)gp_type_size(layout->type)};
    return gpyr_editor_split(context, editor, region, are_equal, &all, parts);
}
