/* The polygons of a 2D level as triangles on their own corners, by a sweep in scan order.
 *
 * The edges that cross the sweep are kept from west to east, so the polygon lies between edges 2k
 * and 2k + 1. What is behind the sweep there and not yet cut is bounded by two chains, which run
 * from the latest corner to the starts of those edges and have no convex turn. A new corner cuts
 * off all that it sees of them. */
#include "io/mesh/write.h"
#include "levels/modeler/tiling/exact.h"

#include <gpyr/polygon.h>
#include <stdlib.h>

enum { WEST, EAST };

typedef struct corner {
    gp_xy at, beside[2];
} corner;

typedef struct node {
    gp_xy at;
    uint32_t point;
    const struct node *next[2];
} node;

typedef struct crossing {
    gp_xy from, to;
    const node *latest; /* between this edge and the next */
} crossing;

typedef struct sweep {
    gpyr_context *context;
    gpyr_mesh *mesh;
    corner *corners;
    crossing *edges;
    node *nodes;
    int64_t edge_count, node_count;
    node here;
} sweep;

/* Cuts along one chain, and leaves `*end` where it goes on. */
static gpyr_status cut(const sweep *it, const node *from, int side, const node **end) {
    for (; from->next[side]; from = from->next[side]) {
        const node *west = side == WEST ? from->next[WEST] : from;
        const node *east = side == WEST ? from : from->next[EAST];
        if (gp_orient(west->at, east->at, it->here.at) <= 0) {
            break;
        }
        GP_TRY(gp_mesh_add_triangle(it->context, it->mesh,
                                    (uint32_t[]){west->point, east->point, it->here.point}, 0));
    }
    *end = from;
    return GPYR_OK;
}

static const node *new_node(sweep *it, const node *west, const node *east) {
    it->nodes[it->node_count] = (node){it->here.at, it->here.point, {west, east}};
    return &it->nodes[it->node_count++];
}

/* Puts the edges that start at these corners in the place of those from `first` up to `end`, and
 * tells where they end. */
static int64_t replace_edges(sweep *it, int64_t first, int64_t end, const corner *corners,
                             int64_t count) {
    const gp_xy at = it->here.at;
    int64_t added = 0, last = first;
    for (int64_t k = 0; k < 2 * count; k++) {
        added += gp_before(at, corners[k / 2].beside[k % 2]);
    }
    memmove(it->edges + first + added, it->edges + end,
            (size_t)(it->edge_count - end) * sizeof *it->edges);
    it->edge_count += first + added - end;
    for (int64_t k = 0; k < 2 * count; k++) {
        const gp_xy to = corners[k / 2].beside[k % 2];
        if (gp_before(at, to)) {
            int64_t place = last++;
            for (; place > first && gp_orient(at, it->edges[place - 1].to, to) > 0; place--) {
                it->edges[place] = it->edges[place - 1];
            }
            it->edges[place] = (crossing){at, to, new_node(it, NULL, NULL)};
        }
    }
    return last;
}

/* Rings that touch have several corners at one point. */
static gpyr_status pass_point(sweep *it, const corner *corners, int64_t count) {
    crossing *edges = it->edges;
    int64_t first = 0, end = it->edge_count;
    while (first < end) {
        const int64_t middle = (first + end) / 2;
        const bool passed = gp_orient(edges[middle].from, edges[middle].to, it->here.at) < 0;
        first = passed ? middle + 1 : first;
        end = passed ? end : middle;
    }
    while (end < it->edge_count && gp_same_point(edges[end].to, it->here.at)) {
        end++;
    }
    const node *west = NULL, *east = NULL, *other = NULL;
    for (int64_t k = first - first % 2; k < end; k += 2) {
        GP_TRY(cut(it, edges[k].latest, WEST, k < first ? &west : &other));
        GP_TRY(cut(it, edges[k].latest, EAST, k + 1 == end ? &east : &other));
    }
    end = replace_edges(it, first, end, corners, count);
    if (west) {
        edges[first - 1].latest = new_node(it, west, end == first ? east : NULL);
    }
    if (east && end > first) {
        edges[end - 1].latest = new_node(it, NULL, east);
    }
    return GPYR_OK;
}

static gpyr_status add_point(sweep *it, gp_xy at) {
    const gpyr_mesh *mesh = it->mesh;
    double place[3] = {at.x, at.y, 0};
    for (int axis = 0; mesh->world && axis < 3; axis++) {
        const double *row = mesh->affine[axis];
        place[axis] = row[0] * at.x + row[1] * at.y + row[3];
    }
    it->here = (node){.at = at, .point = (uint32_t)mesh->point_count};
    return gp_mesh_add_point(it->context, it->mesh, place);
}

static int compare_corners(const void *a, const void *b) {
    const gp_xy p = ((const corner *)a)->at, q = ((const corner *)b)->at;
    return gp_before(q, p) - gp_before(p, q);
}

static gp_xy point_of(const gpyr_ring *ring, int64_t k) {
    return (gp_xy){ring->points[k % ring->count].x, ring->points[k % ring->count].y};
}

static gpyr_status add_polygon(sweep *it, const gpyr_polygon *polygon) {
    int64_t count = 0;
    for (const gpyr_ring *ring = polygon->rings; ring < polygon->rings + polygon->ring_count;
         ring++) {
        for (int64_t k = 0; k < ring->count; k++) {
            it->corners[count++] =
                (corner){point_of(ring, k + 1), {point_of(ring, k), point_of(ring, k + 2)}};
        }
    }
    qsort(it->corners, (size_t)count, sizeof *it->corners, compare_corners);
    it->edge_count = it->node_count = 0;
    for (int64_t k = 0, end = 0; k < count; k = end) {
        while (end < count && gp_same_point(it->corners[end].at, it->corners[k].at)) {
            end++;
        }
        GP_TRY(add_point(it, it->corners[k].at));
        GP_TRY(pass_point(it, it->corners + k, end - k));
    }
    return GPYR_OK;
}

static gpyr_status add_polygons(sweep *it, const gpyr_polygons *polygons, const uint64_t *chosen) {
    const int64_t count = gpyr_polygons_count(polygons);
    int64_t corners = 0;
    for (int64_t region = 1; region <= count; region++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
        int64_t sum = 0;
        for (int64_t k = 0; k < polygon->ring_count; k++) {
            sum += polygon->rings[k].count;
        }
        corners = gp_max(corners, sum);
    }
    it->corners = gp_alloc(it->context, corners, sizeof *it->corners);
    it->edges = it->corners ? gp_alloc(it->context, corners, sizeof *it->edges) : NULL;
    it->nodes = it->edges ? gp_alloc(it->context, corners, 3 * sizeof *it->nodes) : NULL;
    GP_TRY(it->nodes ? GPYR_OK : GPYR_ERROR_MEMORY);
    for (int64_t region = 1; region <= count; region++) {
        GP_TRY(region % 256 ? GPYR_OK : gp_progress(it->context, "meshing", region, count));
        if (gp_bits_has(chosen, region)) {
            const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
            GP_TRY(gp_mesh_open_part(it->context, it->mesh, region, polygon->label));
            GP_TRY(add_polygon(it, polygon));
        }
    }
    return gp_mesh_finish(it->context, it->mesh);
}

gpyr_status gp_mesh_of_plane(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const gpyr_mesh_options *options, gpyr_mesh *mesh) {
    sweep it = {.context = context, .mesh = mesh};
    uint64_t *chosen = NULL;
    gpyr_polygons *polygons = NULL;
    gpyr_status status = gp_mesh_begin(context, pyramid, level, options, mesh, &chosen);
    status = status == GPYR_OK ? gpyr_polygons_create(context, pyramid, level, &polygons) : status;
    status = status == GPYR_OK ? add_polygons(&it, polygons, chosen) : status;
    gpyr_polygons_free(polygons);
    gp_free(chosen);
    gp_free(it.corners);
    gp_free(it.edges);
    gp_free(it.nodes);
    return status;
}
