/* The pixels of one region, by a flood from its first. A region that was made from above, or of
 * such regions, may have pixels that are not connected, or none. */
#include "levels/geometry/geometry.h"
#include "pyramid/sparse.h"
#include "pyramid/walk.h"

typedef struct flood {
    const gpyr_pyramid *pyramid;
    int level;
    int64_t region;
    gp_table seen;
    gpyr_list *pixels;
} flood;

static gpyr_status meet(gpyr_context *context, flood *f, int64_t pixel) {
    bool fresh = false;
    GP_TRY(gp_sparse_add(context, &f->seen, pixel, &fresh));
    const gp_geometry *geometry = f->pyramid->scheme->geometry;
    return fresh && geometry->pixel_region(f->pyramid, f->level, pixel) == f->region
               ? gp_list_push(context, f->pixels, pixel)
               : GPYR_OK;
}

static gpyr_status spread(gpyr_context *context, flood *f, int64_t first) {
    const gp_lattice *lattice = gp_frame_of(f->pyramid)->lattice;
    f->pixels->count = 0;
    GP_TRY(meet(context, f, first));
    for (int64_t k = 0; k < f->pixels->count; k++) {
        const int64_t pixel = f->pixels->items[k];
        int64_t stride = 1;
        for (int axis = 0; axis < lattice->dimension; stride *= lattice->size[axis++]) {
            const int64_t at = pixel / stride % lattice->size[axis];
            GP_TRY(at > 0 ? meet(context, f, pixel - stride) : GPYR_OK);
            GP_TRY(at + 1 < lattice->size[axis] ? meet(context, f, pixel + stride) : GPYR_OK);
        }
        if ((k + 1) % GP_DARTS_A_PIECE == 0) {
            GP_TRY(gp_progress(context, "finding pixels", k, lattice->pixels));
        }
    }
    gp_list_sort(f->pixels, 1);
    return GPYR_OK;
}

static gpyr_status gather(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          int64_t region, gpyr_list *pixels) {
    const gp_scheme *scheme = pyramid->scheme;
    pixels->count = 0;
    if (pyramid->levels[level].downward && scheme->digitiser && scheme->digitiser->pixels) {
        return scheme->digitiser->pixels(context, pyramid, region, pixels);
    }
    for (int64_t pixel = 0; pixel < gp_frame_of(pyramid)->lattice->pixels; pixel++) {
        if (scheme->geometry->pixel_region(pyramid, level, pixel) == region) {
            GP_TRY(gp_list_push(context, pixels, pixel));
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_region_pixels(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       int level, int64_t region, gpyr_list *pixels) {
    GP_TRY(gp_require_image_level(context, pyramid, level));
    GP_TRY(gp_require_unedited(context, pyramid));
    const gp_geometry *geometry = pyramid->scheme->geometry;
    const int64_t count = geometry->region_count(pyramid, level);
    if (region < 1 || region > count) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "there is no region %" PRId64 " with pixels; those are 1 to %" PRId64,
                       region, count);
    }
    if (gp_last_downward((gp_span){pyramid, 0, level}) > 0) {
        return gather(context, pyramid, level, region, pixels);
    }
    flood f = {.pyramid = pyramid, .level = level, .region = region, .pixels = pixels};
    const gpyr_status status = spread(context, &f, geometry->first_pixel(pyramid, level, region));
    gp_table_free(&f.seen);
    return status;
}
