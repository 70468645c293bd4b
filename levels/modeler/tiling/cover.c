/* From shapes to the edges of a tiling: which shape lies on each side of each stretch.
 *
 * After noding, the stretches with the same ends become one edge, each side of which at most one
 * shape may claim. The sweep then shows that no edges cross, and tells which edge faces which. If
 * facing sides all agree, every area has one owner, so no two shapes overlap. */
#include "levels/modeler/tiling/noding.h"
#include "levels/modeler/tiling/tiling.h"

#define DEFAULT_SNAP 2e-6

/* Two shapes that overlap or cross, which may be one; 0 stands for none. */
typedef struct conflict {
    uint32_t shapes[2];
    gp_xy where;
} conflict;

static gpyr_status clash(conflict *found, uint32_t a, uint32_t b, gp_xy where) {
    *found = (conflict){{a, b}, where};
    return GPYR_ERROR_PRECONDITION;
}

static gp_xy middle(const gp_edge *edge) {
    return (gp_xy){(edge->end[0].x + edge->end[1].x) / 2, (edge->end[0].y + edge->end[1].y) / 2};
}

/* Makes one edge of the stretches that share their ends. Where a shape runs there and back they
 * cancel, which leaves an edge that has the same on both sides. */
static gpyr_status gather_edge(const gp_stretch *first, const gp_stretch *end, gp_edge *edge,
                               conflict *found) {
    for (const gp_stretch *it = first; it < end;) {
        const uint32_t shape = it->shape;
        int64_t balance = 0;
        for (; it < end && it->shape == shape; it++) {
            balance += it->side ? 1 : -1;
        }
        uint32_t *side = &edge->side[balance > 0];
        if (shape > 0 && balance != 0) {
            if (*side || balance < -1 || balance > 1) {
                return clash(found, *side, shape, middle(edge));
            }
            *side = shape;
        }
    }
    return GPYR_OK;
}

static gpyr_status gather_edges(gpyr_context *context, const gp_noding *noding, gp_tiling *tiling,
                                conflict *found) {
    const gp_stretch *end = noding->stretches + noding->count;
    int64_t distinct = 1;
    for (const gp_stretch *it = noding->stretches + 1; it < end; it++) {
        distinct += !gp_same_ends(it, it - 1);
    }
    tiling->edges = gp_alloc(context, distinct, sizeof *tiling->edges);
    if (!tiling->edges) {
        return GPYR_ERROR_MEMORY;
    }
    for (const gp_stretch *first = noding->stretches, *next = first; first < end; first = next) {
        while (next < end && gp_same_ends(first, next)) {
            next++;
        }
        gp_edge edge = {.end = {noding->points[first->end[0]], noding->points[first->end[1]]}};
        GP_TRY(gather_edge(first, next, &edge, found));
        if (first->shape == 0 || edge.side[0] != edge.side[1]) {
            tiling->edges[tiling->edge_count++] = edge;
        }
    }
    return GPYR_OK;
}

/* Each edge must have to its west what the one before has to its east. An edge of the frame alone
 * learns that way which shape it passes through. */
static gpyr_status match_sides(gp_tiling *tiling, const gp_start *starts, conflict *found) {
    for (const gp_start *start = starts; start < starts + tiling->edge_count; start++) {
        gp_edge *edge = &tiling->edges[start->dart >> 2];
        const uint32_t west =
            start->facing == GP_NO_DART ? 0 : gp_dart_side(tiling->edges, start->facing);
        const uint32_t claimed = edge->side[start->dart & 1];
        if (edge->side[0] == edge->side[1]) {
            edge->side[0] = edge->side[1] = west;
        } else if (claimed != west) {
            return clash(found, west, claimed ? claimed : edge->side[~start->dart & 1],
                         gp_dart_point(tiling->edges, start->dart));
        }
    }
    return GPYR_OK;
}

/* A shape along an edge, other than `other` if it can be. */
static uint32_t shape_along(const gp_edge *edge, uint32_t other) {
    return edge->side[edge->side[0] == 0 || (edge->side[0] == other && edge->side[1])];
}

static gpyr_status find_sides(gpyr_context *context, gp_tiling *tiling, conflict *found) {
    gp_sweep sweep = {0};
    gpyr_status status = gp_sweep_edges(context, tiling->edges, tiling->edge_count, &sweep);
    if (status == GPYR_ERROR_PRECONDITION) {
        const uint32_t first = shape_along(&tiling->edges[sweep.culprits[0]], 0);
        clash(found, first, shape_along(&tiling->edges[sweep.culprits[1]], first), sweep.where);
    } else if (status == GPYR_OK) {
        status = match_sides(tiling, sweep.starts, found);
    }
    gp_sweep_release(&sweep);
    return status;
}

static gpyr_status arrange(gpyr_context *context, gp_tiling *tiling, const gpyr_shapes *shapes,
                           double snap, conflict *found) {
    gp_free(tiling->edges);
    tiling->edges = NULL;
    tiling->edge_count = 0;
    gp_noding noding = {0};
    gpyr_status status = gp_node_shapes(context, shapes, snap, &noding);
    if (status == GPYR_OK) {
        status = gather_edges(context, &noding, tiling, found);
    }
    gp_noding_release(&noding);
    return status == GPYR_OK ? find_sides(context, tiling, found) : status;
}

static gpyr_status report(gpyr_context *context, const gpyr_shapes *shapes, conflict found) {
    const int64_t a = found.shapes[0] ? gp_feature_of(shapes, found.shapes[0]) : 0;
    const int64_t b = found.shapes[1] ? gp_feature_of(shapes, found.shapes[1]) : 0;
    const gp_point_text place = gp_point_text_of(found.where);
    if (a && b && a != b) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                       "features %" PRId64 " and %" PRId64 " overlap at %s", gp_min(a, b),
                       gp_max(a, b), place.text);
    }
    return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                   "feature %" PRId64
                   " crosses or overlaps itself, or has a hole outside it, at %s",
                   a ? a : b, place.text);
}

/* The side of an edge along the frame that faces away from the image. */
static int outer_side(const gp_tiling *tiling, const gp_edge *edge) {
    const gp_xy centre = {(double)tiling->width / 2, (double)tiling->height / 2};
    return gp_orient(edge->end[0], edge->end[1], centre) > 0;
}

/* Drops what lies past the frame or between equal labels. */
static void trim(gp_tiling *tiling, const gpyr_shapes *shapes) {
    int64_t kept = 0;
    for (int64_t e = 0; e < tiling->edge_count; e++) {
        gp_edge edge = tiling->edges[e];
        if (!gp_in_frame(tiling, edge.end[0]) || !gp_in_frame(tiling, edge.end[1])) {
            continue;
        }
        gpyr_label labels[2];
        for (int i = 0; i < 2; i++) {
            labels[i] = edge.side[i] ? shapes->items[edge.side[i] - 1].label : 0;
            edge.side[i] = edge.side[i] ? edge.side[i] : (uint32_t)shapes->count + 1;
        }
        if (gp_along_frame(tiling, &edge)) {
            edge.side[outer_side(tiling, &edge)] = 0;
        } else if (labels[0] == labels[1]) {
            continue;
        }
        tiling->edges[kept++] = edge;
    }
    tiling->edge_count = kept;
}

/* Details about as fine as the snap distance can be tangled by it, though they are valid, so finer
 * ones are tried. A conflict that the finest leaves where it was is no tangle. */
static gpyr_status arrange_finer(gpyr_context *context, gp_tiling *tiling,
                                 const gpyr_shapes *shapes, double snap, conflict first) {
    static const double shares[] = {0x1p-14, 0.5, 0.25, 0.125};
    for (size_t i = 0; i < GP_LENGTH(shares); i++) {
        conflict found = {0};
        const gpyr_status status = arrange(context, tiling, shapes, snap * shares[i], &found);
        if (status != GPYR_ERROR_PRECONDITION ||
            (i == 0 && gp_same_point(found.where, first.where))) {
            return status;
        }
    }
    return GPYR_ERROR_PRECONDITION;
}

gpyr_status gp_tiling_cover(gpyr_context *context, gp_tiling *tiling, const gpyr_shapes *shapes) {
    const double snap = shapes->snap > 0 ? shapes->snap : DEFAULT_SNAP;
    conflict found = {0};
    gpyr_status status = arrange(context, tiling, shapes, snap, &found);
    if (status == GPYR_ERROR_PRECONDITION) {
        status = arrange_finer(context, tiling, shapes, snap, found);
    }
    if (status == GPYR_OK) {
        trim(tiling, shapes);
    }
    return status == GPYR_ERROR_PRECONDITION ? report(context, shapes, found) : status;
}
