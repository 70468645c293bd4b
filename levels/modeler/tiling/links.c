/* Walks, windows and ancestors across the steps that a tiling takes downward.
 *
 * The analytical level has the Euclidean one's ids, so going there is going on to a dart that is
 * kept. Further down, a dart stands for its trace: a grid dart on each linel of its edge, on its
 * own side. The border level has the grid's ids, and gets whichever of those it has. */
#include "levels/modeler/tiling/index.h"
#include "pyramid/walk.h"

/* A span to the grid or the border level, with what crossing it needs. */
typedef struct crossing {
    gpyr_context *context;
    const gp_tiling *tiling;
    const gp_lattice *lattice;
    const gpyr_map *grid, *low;
    gpyr_list *darts;
} crossing;

static crossing crossing_of(gpyr_context *context, gp_span span, gpyr_list *darts) {
    const gpyr_pyramid *pyramid = span.pyramid;
    return (crossing){context,
                      gp_tiling_of(pyramid),
                      gp_frame_of(pyramid)->lattice,
                      pyramid->levels[0].map,
                      pyramid->levels[span.low].map,
                      darts};
}

static gpyr_status add(const crossing *job, gpyr_dart grid_dart) {
    return gp_has(job->low, grid_dart) ? gp_list_push(job->context, job->darts, grid_dart)
                                       : GPYR_OK;
}

static gpyr_dart first_linel(const crossing *job, gpyr_dart dart) {
    gp_trace trace = gp_trace_start(job->tiling->edges, dart);
    return gp_trace_dart(&trace, job->lattice, dart);
}

static gpyr_status list_pixels(gpyr_context *context, const gpyr_pyramid *pyramid, int64_t polygon,
                               gpyr_list *pixels) {
    const gp_tiling_index *index = NULL;
    GP_TRY(gp_tiling_index_of(context, pyramid, &index));
    for (int64_t run = index->starts[polygon]; run < index->starts[polygon + 1]; run++) {
        for (int64_t pixel = index->runs[run].first; pixel < index->runs[run].end; pixel++) {
            GP_TRY(gp_list_push(context, pixels, pixel));
        }
    }
    return GPYR_OK;
}

static gpyr_status add_pointel(const crossing *job, gpyr_dart dart) {
    const gp_vector at = gp_nearest_pointel(gp_dart_point(job->tiling->edges, dart));
    for (int direction = 0; direction < 4; direction++) {
        GP_TRY(add(job, 8 * gp_pointel_of(job->lattice, at) + 2 * direction));
    }
    return GPYR_OK;
}

/* With `own`, only the linels beside which the dart's polygon has the pixel. */
static gpyr_status add_linels(const crossing *job, gpyr_dart dart, bool own) {
    gp_trace trace = gp_trace_start(job->tiling->edges, dart);
    for (gpyr_dart linel; (linel = gp_trace_dart(&trace, job->lattice, dart)) != GPYR_NONE;) {
        if (!own || gp_holds_pixel(job->tiling, job->lattice, dart, linel)) {
            GP_TRY(add(job, linel));
        }
    }
    return GPYR_OK;
}

/* As on the way up: the first dart of the trace, and those by which it enters a pointel that lies
 * inside the edge; in the grid, with their own windows. */
static gpyr_status add_darts(const crossing *job, gp_span span, gpyr_dart dart) {
    gp_trace trace = gp_trace_start(job->tiling->edges, dart);
    gpyr_dart linel = gp_trace_dart(&trace, job->lattice, dart);
    gpyr_list borders = {0};
    gpyr_status status = GPYR_OK;
    for (gpyr_dart at = linel; status == GPYR_OK && linel != GPYR_NONE;) {
        const bool is_border = gp_has(span.pyramid->levels[GPYR_LEVEL_BORDER].map, at);
        status = is_border ? gp_list_push(job->context, &borders, at) : add(job, at);
        at = gp_alpha(job->grid, 0, linel);
        linel = gp_trace_dart(&trace, job->lattice, dart);
    }
    span.high = GPYR_LEVEL_BORDER;
    status = status == GPYR_OK ? gp_kernel_window(job->context, span, GPYR_DART, &borders) : status;
    status = status == GPYR_OK ? gp_list_append(job->context, job->darts, &borders, 0) : status;
    gpyr_list_free(&borders);
    return status;
}

/* In the border level a face is one ring of a polygon; in the grid, as on the way up, each ring
 * stands for all the pixels. */
static gpyr_status add_faces(const crossing *job, gp_span span, gpyr_dart dart) {
    const uint32_t polygon = gp_dart_side(job->tiling->edges, dart);
    if (span.low == GPYR_LEVEL_BORDER || polygon == 0) {
        gpyr_dart at = dart;
        do {
            GP_TRY(add_linels(job, at, true));
            at = job->tiling->around[at ^ 2];
        } while (at != dart);
        return GPYR_OK;
    }
    int64_t k = job->darts->count;
    GP_TRY(list_pixels(job->context, span.pyramid, polygon, job->darts));
    for (; k < job->darts->count; k++) {
        job->darts->items[k] = gp_pixel_dart(job->lattice, job->darts->items[k]);
    }
    return GPYR_OK;
}

static gpyr_status window(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                          gpyr_list *darts) {
    const crossing job = crossing_of(context, span, darts);
    if (span.low == GPYR_LEVEL_ANALYTICAL) {
        while (i > 0 && !gp_has(job.low, dart)) {
            dart = job.tiling->around[dart] ^ 2;
        }
        return add(&job, dart);
    }
    return i == GPYR_DART ? add_darts(&job, span, dart)
           : i == 0       ? add_pointel(&job, dart)
           : i == 1       ? add_linels(&job, dart, false)
                          : add_faces(&job, span, dart);
}

static gpyr_status ancestor(gpyr_context *context, gp_span span, int i, gpyr_dart *dart) {
    const crossing job = crossing_of(context, span, NULL);
    const gp_tiling_index *index = NULL;
    GP_TRY(gp_tiling_index_of(context, span.pyramid, &index));
    gpyr_dart below = *dart;
    if (i == GPYR_DART) {
        span.high = GPYR_LEVEL_BORDER;
        GP_TRY(gp_kernel_ancestor(context, span, GPYR_DART, NULL, dart));
        below = *dart == GPYR_NONE ? below : *dart;
    }
    *dart =
        i == 0 ? gp_table_get(&index->vertices, below / 8) : gp_index_linel(index, job.grid, below);
    if (i == GPYR_DART && *dart != GPYR_NONE && first_linel(&job, *dart) != below) {
        *dart ^= 2;
    } else if (i == 2 && *dart == GPYR_NONE) {
        /* The outside has an edge on each of its linels, so this is a pixel. */
        *dart = index->polygons[job.tiling->owners[gp_dart_pixel(job.lattice, below)]];
    }
    return GPYR_OK;
}

/* Turns about a pointel from one dart, which is listed, to another that faces it. */
static gpyr_status turn(const crossing *job, gpyr_dart from, gpyr_dart to) {
    if (gp_has(job->low, from) && gp_has(job->low, to)) {
        for (from = gp_alpha(job->low, 1, from); from != to; from = gp_alpha(job->low, 1, from)) {
            GP_TRY(add(job, from));
            from = gp_alpha(job->low, 2, from);
            GP_TRY(add(job, from));
        }
    }
    return add(job, to);
}

static gpyr_status walk_along(const crossing *job, gpyr_dart dart) {
    gp_trace trace = gp_trace_start(job->tiling->edges, dart);
    gpyr_dart far = GPYR_NONE;
    for (gpyr_dart linel; (linel = gp_trace_dart(&trace, job->lattice, dart)) != GPYR_NONE;) {
        GP_TRY(turn(job, far, linel));
        far = gp_alpha(job->grid, 0, linel);
        GP_TRY(add(job, far));
    }
    return GPYR_OK;
}

static gpyr_status walk(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                        gpyr_list *darts) {
    const crossing job = crossing_of(context, span, darts);
    if (span.low == GPYR_LEVEL_ANALYTICAL) {
        GP_TRY(add(&job, dart));
        return gp_has(job.low, dart) ? add(&job, gp_alpha(job.low, i, dart)) : GPYR_OK;
    }
    const gpyr_dart from = first_linel(&job, dart);
    if (i == 0 || from == GPYR_NONE) {
        return walk_along(&job, dart);
    }
    GP_TRY(add(&job, from));
    /* Edges without a linel are passed, as if contracted. */
    gpyr_dart other = i == 2 ? dart ^ 1 : job.tiling->around[dart];
    while (first_linel(&job, other) == GPYR_NONE) {
        other = job.tiling->around[other ^ 2];
    }
    /* A corner that closes on one linel is crossed, not gone around. */
    const gpyr_dart to = first_linel(&job, other);
    const bool crosses =
        i == 2 || (to == (from ^ 1) && !gp_holds_pixel(job.tiling, job.lattice, dart, from));
    return crosses ? add(&job, to) : turn(&job, from, to);
}

const gp_digitiser gp_tiling_digitiser = {window, ancestor, walk, list_pixels};
