/* Where the regions and edges of an irregular pyramid lie, and its pictures. */
#include "levels/irregular/graph/facets.h"
#include "levels/irregular/scheme.h"

#include <gpyr/walk.h>

#include <math.h>
#include <string.h>

static int64_t region_count(const gpyr_pyramid *pyramid, int level) {
    return gp_irregular_of(pyramid)->layers[level].region_count;
}

static int64_t pixel_region(const gpyr_pyramid *pyramid, int level, int64_t pixel) {
    return gp_pixel_region(gp_irregular_of(pyramid), level, pixel);
}

static int64_t first_pixel(const gpyr_pyramid *pyramid, int level, int64_t region) {
    const gp_layer *layers = gp_irregular_of(pyramid)->layers;
    while (level > 0 && !layers[level].first_pixel) {
        level--;
    }
    return level > 0 ? layers[level].first_pixel[region] : region - 1;
}

gpyr_status gp_irregular_draw(gpyr_context *context, const gp_irregular *state, uint32_t *regions,
                              gpyr_image **image) {
    gpyr_layout layout = state->frame.layout;
    layout.type = GPYR_UINT32;
    layout.channels = 1;
    const gpyr_status status =
        regions ? gpyr_image_create(context, &layout, image) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        gpyr_image *drawn = *image;
        memcpy(drawn->samples, regions + 1, (size_t)drawn->pixels * sizeof *regions);
        gp_image_from_frame(drawn, &state->frame);
        gp_image_forget_values(drawn);
    }
    gp_free(regions);
    return status;
}

static gpyr_status draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        gpyr_image **image) {
    const gp_irregular *state = gp_irregular_of(pyramid);
    return gp_irregular_draw(context, state, gp_irregular_regions(context, state, level), image);
}

static gpyr_status trace(gpyr_context *context, const gp_lattice *lattice, const gpyr_list *walk,
                         gpyr_path *path) {
    int64_t pointel = walk->items[0] / lattice->flags, heading = 0;
    for (int64_t k = 1; k < walk->count; k++) {
        const int64_t step = walk->items[k] / lattice->flags - pointel;
        if (step != 0 && step != heading) {
            GP_TRY(gp_path_push(context, path, gp_pointel_point(lattice, pointel)));
            heading = step;
        }
        pointel += step;
    }
    return gp_path_push(context, path, gp_pointel_point(lattice, pointel));
}

/* An edge lies where its connecting walk goes in the base. */
static gpyr_status edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_path *path) {
    gpyr_list walk = {0};
    gpyr_status status = gpyr_pyramid_walk(context, pyramid, level, 0, dart, 0, &walk);
    if (status == GPYR_OK) {
        status = trace(context, gp_irregular_of(pyramid)->frame.lattice, &walk, path);
    }
    gpyr_list_free(&walk);
    return status;
}

const gp_geometry gp_irregular_geometry = {.kind = GP_SCHEME_IRREGULAR,
                                           .region_count = region_count,
                                           .pixel_region = pixel_region,
                                           .first_pixel = first_pixel,
                                           .draw = draw,
                                           .edge_path = edge_path};

/* Means are taken of the differences from a region's first pixel, which keeps a flat region exact
 * even in 64-bit integers. */
typedef struct averaging {
    const gpyr_image *source;
    uint32_t *regions; /* at pixel + 1 */
    int64_t *sizes, *firsts;
    double *sums; /* by region and channel */
} averaging;

static void add_up(const averaging *a) {
    const int channels = a->source->layout.channels;
    for (int64_t pixel = 0; pixel < a->source->pixels; pixel++) {
        const int64_t region = a->regions[pixel + 1];
        if (a->sizes[region]++ == 0) {
            a->firsts[region] = pixel;
        }
        for (int c = 0; c < channels; c++) {
            a->sums[region * channels + c] += gp_sample_difference(
                a->source, pixel * channels + c, a->firsts[region] * channels + c);
        }
    }
}

/* Sets a sample of the picture to a sample of the source plus `offset`. Halves round up. */
static void set_sample(gpyr_image *picture, int64_t to, const gpyr_image *source, int64_t from,
                       double offset) {
    const gpyr_type type = source->layout.type;
    if (type == GPYR_FLOAT64) {
        ((double *)picture->samples)[to] = gp_real_get(type, source->samples, from) + offset;
    } else if (type == GPYR_FLOAT32) {
        ((float *)picture->samples)[to] =
            (float)(gp_real_get(type, source->samples, from) + offset);
    } else {
        const uint64_t start = gp_integer_get(type, source->samples, from);
        const uint64_t gap = (uint64_t)fabs(floor(offset + 0.5));
        gp_integer_fill(type, picture->samples, to, 1, offset < 0 ? start - gap : start + gap);
    }
}

static void paint(const averaging *a, gpyr_image *picture) {
    const int channels = a->source->layout.channels;
    for (int64_t pixel = 0; pixel < a->source->pixels; pixel++) {
        const int64_t region = a->regions[pixel + 1];
        for (int c = 0; c < channels; c++) {
            set_sample(picture, pixel * channels + c, a->source, a->firsts[region] * channels + c,
                       a->sums[region * channels + c] / (double)a->sizes[region]);
        }
    }
    gp_image_inherit(picture, a->source);
}

gpyr_status gpyr_irregular_draw_means(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                      gpyr_image **image) {
    GP_TRY(gp_require_irregular(context, pyramid, "mean colours"));
    GP_TRY(gp_require_level(context, pyramid, level));
    const gp_irregular *state = gp_irregular_of(pyramid);
    const gpyr_layout *layout = &state->image->layout;
    const int64_t length = region_count(pyramid, level) + 1;
    const averaging a = {state->image, gp_irregular_regions(context, state, level),
                         gp_alloc_zeroed(context, length, sizeof *a.sizes),
                         gp_alloc_zeroed(context, length, sizeof *a.firsts),
                         gp_alloc_zeroed(context, length * layout->channels, sizeof *a.sums)};
    const gpyr_status status = a.regions && a.sizes && a.firsts && a.sums
                                   ? gpyr_image_create(context, layout, image)
                                   : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        add_up(&a);
        paint(&a, *image);
    }
    gp_free(a.regions);
    gp_free(a.sizes);
    gp_free(a.firsts);
    gp_free(a.sums);
    return status;
}
