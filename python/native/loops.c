/* Loops whose answers have a fixed size. */
#include "loops.h"

#include <string.h>

gpyr_status loop_alpha(gpyr_context *context, const gpyr_map *map, int i, const gpyr_list *darts,
                       gpyr_dart *images) {
    (void)context;
    for (int64_t k = 0; k < darts->count; k++) {
        images[k] = gpyr_map_alpha(map, i, darts->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_allows(gpyr_context *context, const gpyr_map *map, gpyr_operation operation, int i,
                        const gpyr_list *darts, bool *allowed) {
    for (int64_t k = 0; k < darts->count; k++) {
        TRY(gpyr_map_allows(context, map, operation, i, darts->items[k], &allowed[k]));
    }
    return GPYR_OK;
}

gpyr_status loop_kernel_fate(gpyr_context *context, const gpyr_kernel *kernel,
                             const gpyr_list *darts, gpyr_fate *fates) {
    (void)context;
    for (int64_t k = 0; k < darts->count; k++) {
        fates[k] = gpyr_kernel_fate(kernel, darts->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_fate(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                      const gpyr_list *darts, gpyr_fate *fates) {
    (void)context;
    for (int64_t k = 0; k < darts->count; k++) {
        fates[k] = gpyr_pyramid_fate(pyramid, level, darts->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_link(gpyr_context *context, const gpyr_pyramid *pyramid, int from, int to,
                      const gpyr_list *darts, gpyr_dart *links) {
    (void)context;
    for (int64_t k = 0; k < darts->count; k++) {
        links[k] = gpyr_pyramid_link(pyramid, from, darts->items[k], to);
    }
    return GPYR_OK;
}

gpyr_status loop_dart_region(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const gpyr_list *darts, int64_t *regions) {
    (void)context;
    for (int64_t k = 0; k < darts->count; k++) {
        regions[k] = gpyr_pyramid_dart_region(pyramid, level, darts->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_dart_pixel(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            const gpyr_list *darts, int64_t *pixels) {
    (void)context;
    for (int64_t k = 0; k < darts->count; k++) {
        pixels[k] = gpyr_pyramid_dart_pixel(pyramid, level, darts->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_pixel_dart(gpyr_context *context, const gpyr_pyramid *pyramid,
                            const gpyr_list *pixels, gpyr_dart *darts) {
    (void)context;
    for (int64_t k = 0; k < pixels->count; k++) {
        darts[k] = gpyr_pyramid_pixel_dart(pyramid, pixels->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_pixel_region(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              const gpyr_list *pixels, int64_t *regions) {
    (void)context;
    for (int64_t k = 0; k < pixels->count; k++) {
        regions[k] = gpyr_pyramid_pixel_region(pyramid, level, pixels->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_vertex(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        const gpyr_list *darts, gpyr_point *points) {
    for (int64_t k = 0; k < darts->count; k++) {
        TRY(gpyr_pyramid_vertex(context, pyramid, level, darts->items[k], &points[k]));
    }
    return GPYR_OK;
}

gpyr_status loop_vertex_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                     const gpyr_list *darts, gpyr_inequality *fours) {
    for (int64_t k = 0; k < darts->count; k++) {
        TRY(gpyr_modeler_vertex_inequalities(context, pyramid, darts->items[k], fours + 4 * k));
    }
    return GPYR_OK;
}

gpyr_status loop_edge_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                   const gpyr_list *darts, gpyr_inequality *pairs) {
    for (int64_t k = 0; k < darts->count; k++) {
        TRY(gpyr_modeler_edge_inequalities(context, pyramid, darts->items[k], pairs + 2 * k));
    }
    return GPYR_OK;
}

gpyr_status loop_face_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   const gpyr_list *darts, gpyr_half_space *pairs) {
    for (int64_t k = 0; k < darts->count; k++) {
        TRY(gpyr_solid_face_inequalities(context, pyramid, level, darts->items[k], pairs + 2 * k));
    }
    return GPYR_OK;
}

gpyr_status loop_is_fictive(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            const gpyr_list *darts, bool *fictive) {
    (void)context;
    for (int64_t k = 0; k < darts->count; k++) {
        fictive[k] = gpyr_topological_is_fictive(pyramid, level, darts->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_triple(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        const gpyr_list *darts, gpyr_triple *triples) {
    for (int64_t k = 0; k < darts->count; k++) {
        TRY(gpyr_topological_triple(context, pyramid, level, darts->items[k], &triples[k]));
    }
    return GPYR_OK;
}

gpyr_status loop_dart_contact(gpyr_context *context, const gpyr_round *round,
                              const gpyr_list *darts, int64_t *contacts) {
    (void)context;
    for (int64_t k = 0; k < darts->count; k++) {
        contacts[k] = gpyr_round_dart_contact(round, darts->items[k]);
    }
    return GPYR_OK;
}

gpyr_status loop_union(gpyr_context *context, gpyr_round *round, const gpyr_list *contacts,
                       gpyr_union *unions) {
    for (int64_t k = 0; k < contacts->count; k++) {
        TRY(gpyr_round_union(context, round, contacts->items[k], &unions[k]));
    }
    return GPYR_OK;
}

typedef struct samples {
    const char *bytes;
    int64_t size; /* of a pixel's */
} samples;

static bool are_equal(void *user, int64_t pixel, int64_t other) {
    const samples *it = user;
    return !memcmp(it->bytes + pixel * it->size, it->bytes + other * it->size, (size_t)it->size);
}

gpyr_status loop_split(gpyr_context *context, gpyr_editor *editor, int64_t region,
                       const gpyr_image *classes, int64_t size, gpyr_list *parts) {
    samples all = {gpyr_image_samples(classes), size};
    return gpyr_editor_split(context, editor, region, are_equal, &all, parts);
}
