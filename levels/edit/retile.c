/* An edit from below of a modeler whose polygons came from above: those that it does not touch stay
 * exactly as they are.
 *
 * A polygon whose pixels all take one label is relabelled. The corners of any other pixel that
 * changes are *hot*. An edge that crosses the square of a hot pointel goes, and makes all its
 * pointels hot but for a *clean* one: a square with one vertex, and only that vertex's edges. The
 * borders through the hot pointels are then fitted as in a build, and tied to the clean vertices.
 * No old edge enters a hot square, so nothing crosses and nothing is rounded. */
#include "levels/edit/plan.h"

#include "levels/modeler/chain.h"
#include "levels/modeler/tiling/tiling.h"

/* The state of a pointel. Its four low bits are the directions whose linels have an edge. */
enum { HOT = 16, CLEAN = 32 };

/* An edge in the square of a pointel, and the next such, or GPYR_NONE. */
typedef struct passage {
    int64_t edge, next;
} passage;

typedef struct retiling {
    gpyr_context *context;
    const gp_tiling *old;
    const gpyr_image *image;
    const gp_scene *scene; /* of that image */
    int64_t stride;
    gpyr_label *labels; /* by old polygon, then by region of the scene */

    uint8_t *states; /* by pointel */
    gpyr_list hot;
    uint64_t *gone; /* by old edge */
    gp_table first; /* from a pointel to a passage */
    passage *passages;
    int64_t passage_count, passage_capacity;

    gp_chain chain;
    gp_tiling *made;
    int64_t edge_capacity;
} retiling;

static gpyr_label new_label(const retiling *job, int64_t pixel) {
    return gp_integer_get(job->image->layout.type, job->image->samples, pixel);
}

static gpyr_status relabel(retiling *job) {
    const gp_tiling *old = job->old;
    enum { UNSEEN, UNIFORM, MIXED };
    uint8_t *kinds = gp_alloc_zeroed(job->context, old->polygon_count + 1, 1);
    if (!kinds) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t pixel = 0; pixel < job->image->pixels; pixel++) {
        const uint32_t polygon = old->owners[pixel];
        if (kinds[polygon] == UNSEEN) {
            kinds[polygon] = UNIFORM;
            job->labels[polygon] = new_label(job, pixel);
        } else if (job->labels[polygon] != new_label(job, pixel)) {
            kinds[polygon] = MIXED;
        }
    }
    for (int64_t polygon = 0; polygon <= old->polygon_count; polygon++) {
        job->labels[polygon] = (kinds[polygon] == UNIFORM ? job->labels : old->labels)[polygon];
    }
    for (int64_t region = 1; region <= job->scene->region_count; region++) {
        job->labels[old->polygon_count + region] = job->scene->regions[region].label;
    }
    gp_free(kinds);
    return GPYR_OK;
}

static int64_t pointel_at(const retiling *job, gp_vector at) {
    return at.y * job->stride + at.x;
}

static gpyr_status index_edge(retiling *job, int64_t edge) {
    const uint32_t *sides = job->old->edges[edge].side;
    if (sides[0] != 0 && sides[1] != 0 && job->labels[sides[0]] == job->labels[sides[1]]) {
        gp_bits_add(job->gone, edge);
        return GPYR_OK;
    }
    gp_trace trace = gp_trace_start(job->old->edges, 4 * edge);
    do {
        const int64_t pointel = pointel_at(job, trace.at);
        GP_TRY(gp_reserve(job->context, &job->passages, &job->passage_capacity,
                          job->passage_count + 1, sizeof *job->passages));
        job->passages[job->passage_count] = (passage){edge, gp_table_get(&job->first, pointel)};
        GP_TRY(gp_table_put(job->context, &job->first, pointel, job->passage_count++));
    } while (gp_trace_step(&trace) != GPYR_NONE);
    return GPYR_OK;
}

/* An end of the first edge in a pointel's square: the one in that square, if either is. */
static gp_xy vertex_near(const retiling *job, int64_t pointel) {
    const gp_edge *edge = &job->old->edges[job->passages[gp_table_get(&job->first, pointel)].edge];
    return edge->end[pointel_at(job, gp_nearest_pointel(edge->end[1])) == pointel];
}

static bool is_clean(const retiling *job, int64_t pointel) {
    const gp_xy vertex = vertex_near(job, pointel);
    for (int64_t i = gp_table_get(&job->first, pointel); i != GPYR_NONE;
         i = job->passages[i].next) {
        const gp_edge *edge = &job->old->edges[job->passages[i].edge];
        if (!gp_same_point(edge->end[0], vertex) && !gp_same_point(edge->end[1], vertex)) {
            return false;
        }
    }
    return pointel_at(job, gp_nearest_pointel(vertex)) == pointel;
}

static gpyr_status heat(retiling *job, int64_t pointel) {
    if (job->states[pointel] != 0) {
        return GPYR_OK;
    }
    job->states[pointel] = HOT;
    return gpyr_list_push(job->context, &job->hot, pointel);
}

static gpyr_status remove_edge(retiling *job, int64_t edge) {
    gp_bits_add(job->gone, edge);
    gp_trace trace = gp_trace_start(job->old->edges, 4 * edge);
    do {
        const int64_t pointel = pointel_at(job, trace.at);
        if (job->states[pointel] == 0 && is_clean(job, pointel)) {
            job->states[pointel] = CLEAN;
        }
        GP_TRY(heat(job, pointel));
    } while (gp_trace_step(&trace) != GPYR_NONE);
    return GPYR_OK;
}

static gpyr_status find_hot(retiling *job) {
    for (int64_t pixel = 0; pixel < job->image->pixels; pixel++) {
        if (new_label(job, pixel) != job->labels[job->old->owners[pixel]]) {
            for (int k = 0; k < 4; k++) {
                GP_TRY(heat(job, pixel + pixel / job->old->width + k % 2 + k / 2 * job->stride));
            }
        }
    }
    for (int64_t edge = 0; edge < job->old->edge_count; edge++) {
        GP_TRY(index_edge(job, edge));
    }
    for (int64_t k = 0; k < job->hot.count; k++) {
        for (int64_t i = gp_table_get(&job->first, job->hot.items[k]); i != GPYR_NONE;
             i = job->passages[i].next) {
            const int64_t edge = job->passages[i].edge;
            GP_TRY(gp_bits_has(job->gone, edge) ? GPYR_OK : remove_edge(job, edge));
        }
    }
    return GPYR_OK;
}

static gpyr_status add_edge(retiling *job, gp_edge edge) {
    gp_tiling *made = job->made;
    if (made->edge_count == GP_MAX_EDGES) {
        return GP_FAIL(job->context, GPYR_ERROR_LIMIT, "the polygons have over %" PRId64 " edges",
                       GP_MAX_EDGES);
    }
    GP_TRY(gp_reserve(job->context, &made->edges, &job->edge_capacity, made->edge_count + 1,
                      sizeof edge));
    made->edges[made->edge_count++] = edge;
    return GPYR_OK;
}

/* Adds an edge that has the regions of an arc on its right and left. */
static gpyr_status add_border(retiling *job, gp_arc arc, gp_xy from, gp_xy to) {
    gp_edge edge = {.end = {from, to}};
    for (int side = 0; side < 2; side++) {
        const uint32_t region = gp_scene_region(
            job->scene, gp_dart_pixel(job->scene->frame.lattice, gp_arc_grid_dart(arc) ^ side));
        edge.side[side] = region == 0 ? 0 : (uint32_t)job->old->polygon_count + region;
    }
    return add_edge(job, edge);
}

static gp_xy spot_of(const retiling *job, int64_t pointel, int spot) {
    const gpyr_point at = gp_pointel_point(job->scene->frame.lattice, pointel);
    const gp_vector offset = gp_spot_offset(spot);
    return (gp_xy){at.x + (double)offset.x / GP_SUBPIXELS, at.y + (double)offset.y / GP_SUBPIXELS};
}

static unsigned precode_of(const retiling *job, int64_t pointel) {
    return gp_precode(job->scene->boundary, job->stride, pointel);
}

/* Whether chains end at a hot pointel: it is an anchor, or its border leads to a clean vertex. */
static bool is_stop(const retiling *job, int64_t pointel) {
    const unsigned precode = precode_of(job, pointel);
    for (unsigned left = precode; left; left &= left - 1) {
        if (!(job->states[pointel + gp_stride_towards(job->stride, __builtin_ctz(left))] & HOT)) {
            return true;
        }
    }
    return gp_is_anchor(job->scene->frame.lattice, precode, pointel);
}

/* Lists the hot pointels from an arc on, until a stop or the same pointel again. */
static gpyr_status walk_hot(retiling *job, int64_t start, int direction) {
    gp_chain *chain = &job->chain;
    int64_t pointel = start;
    for (chain->length = 1;; chain->length++) {
        GP_TRY(gp_reserve(job->context, &chain->steps, &chain->capacity, chain->length + 1,
                          sizeof *chain->steps));
        chain->steps[chain->length - 1] = (gp_chain_step){pointel, (uint8_t)direction, 0};
        job->states[pointel] |= (uint8_t)(1 << direction);
        pointel += gp_stride_towards(job->stride, direction);
        job->states[pointel] |= (uint8_t)(1 << (direction ^ 1));
        if (pointel == start || is_stop(job, pointel)) {
            chain->steps[chain->length] = (gp_chain_step){pointel, (uint8_t)direction, 0};
            return GPYR_OK;
        }
        direction = gp_way_on(precode_of(job, pointel), direction);
    }
}

static gpyr_status fit_border(retiling *job, int64_t pointel, int direction) {
    const gp_arc arc = 4 * pointel + direction;
    const int64_t next = pointel + gp_stride_towards(job->stride, direction);
    gp_xy from = spot_of(job, pointel, GP_CENTRE);
    if (!(job->states[next] & HOT)) {
        job->states[pointel] |= (uint8_t)(1 << direction);
        return add_border(job, arc, from, vertex_near(job, next));
    }
    GP_TRY(walk_hot(job, pointel, direction));
    GP_TRY(gp_chain_search(job->context, &job->chain));
    for (int64_t i = 1; i <= job->chain.length; i++) {
        const gp_chain_step step = job->chain.steps[i];
        if (step.vertex) {
            const gp_xy to = spot_of(job, step.pointel, gp_spot_of(step.vertex));
            GP_TRY(add_border(job, arc, from, to));
            from = to;
        }
    }
    return GPYR_OK;
}

/* What the chains from the stops leave over are loops. */
static gpyr_status make_edges(retiling *job) {
    for (int64_t edge = 0; edge < job->old->edge_count; edge++) {
        GP_TRY(gp_bits_has(job->gone, edge) ? GPYR_OK : add_edge(job, job->old->edges[edge]));
    }
    gp_list_sort_unique(&job->hot);
    for (int64_t k = 0; k < 2 * job->hot.count; k++) {
        const int64_t pointel = job->hot.items[k % job->hot.count];
        if (k < job->hot.count && !is_stop(job, pointel)) {
            continue;
        }
        for (unsigned left = 0; (left = precode_of(job, pointel) & ~job->states[pointel]) != 0;) {
            GP_TRY(fit_border(job, pointel, __builtin_ctz(left)));
        }
    }
    return GPYR_OK;
}

static gpyr_status make_tiling(retiling *job, gpyr_pyramid *pyramid, gp_level upper[2]) {
    gpyr_context *context = job->context;
    const gp_tiling *old = job->old;
    job->labels =
        gp_alloc(context, old->polygon_count + job->scene->region_count + 1, sizeof *job->labels);
    job->states = gp_alloc_zeroed(context, job->scene->frame.lattice->pointels, 1);
    job->gone = gp_bits_create(context, old->edge_count);
    if (!job->labels || !job->states || !job->gone) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_euclidean_level(context, old->width, old->height, &upper[1]));
    job->made = upper[1].map->state;
    GP_TRY(relabel(job));
    GP_TRY(find_hot(job));
    GP_TRY(make_edges(job));
    GP_TRY(gp_tiling_sew(context, upper[1].map, job->labels));
    GP_TRY(gp_tiling_fill(context, job->made));
    GP_TRY(gp_modeler_add_border(context, pyramid));
    GP_TRY(gp_tiling_make_room(context, pyramid));
    GP_TRY(gp_tiling_complete(context, pyramid, upper));
    gp_tiling_install(pyramid, upper);
    return GPYR_OK;
}

gpyr_status gp_retile(gpyr_context *context, const gpyr_pyramid *old, const gpyr_image *image,
                      gpyr_pyramid **pyramid) {
    gpyr_pyramid *made = NULL;
    GP_TRY(gp_modeler_start(context, image, &made));
    retiling job = {.context = context,
                    .old = gp_tiling_of(old),
                    .image = image,
                    .scene = gp_scene_of(made),
                    .stride = gp_tiling_of(old)->width + 1};
    gp_level upper[2] = {{0}};
    const gpyr_status status = make_tiling(&job, made, upper);
    gp_level_release(&upper[0]);
    gp_level_release(&upper[1]);
    gp_free(job.labels);
    gp_free(job.states);
    gpyr_list_free(&job.hot);
    gp_free(job.gone);
    gp_table_free(&job.first);
    gp_free(job.passages);
    gp_chain_free(&job.chain);
    return gp_hand_over(status, made, pyramid);
}
