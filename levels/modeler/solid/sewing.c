/* The 3-G-map of the triangles. Only alpha_2 takes any finding: the triangles on an edge, its
 * *fins*, are sorted by their angle about it, and each is sewn to the next. */
#include "levels/modeler/solid/solid.h"

enum { MOST_FINS = 4 };

/* A fin is 3 * triangle + k: the edge from corner k to the next. */
static uint32_t end_of(const gp_complex *complex, uint32_t fin, bool greater) {
    const uint32_t *vertex = complex->triangles[fin / 3].vertex;
    const uint32_t a = vertex[fin % 3];
    const uint32_t b = vertex[(fin + 1) % 3];
    return (a > b) == greater ? a : b;
}

static gp_xyz apex_of(const gp_complex *complex, uint32_t fin) {
    return gp_xyz_of(complex->points[complex->triangles[fin / 3].vertex[(fin + 2) % 3]]);
}

/* A stable sort by one end; `from` is NULL for the fins in their own order. */
static void sort_fins(const gp_complex *complex, bool greater, const uint32_t *from, uint32_t *to,
                      uint32_t *next) {
    const uint32_t count = 3 * (uint32_t)complex->triangle_count;
    memset(next, 0, (size_t)(complex->vertex_count + 1) * sizeof *next);
    for (uint32_t fin = 0; fin < count; fin++) {
        next[end_of(complex, fin, greater) + 1]++;
    }
    for (int64_t v = 0; v < complex->vertex_count; v++) {
        next[v + 1] += next[v];
    }
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t fin = from ? from[k] : k;
        to[next[end_of(complex, fin, greater)]++] = fin;
    }
}

/* Anticlockwise about the edge from its lesser vertex, starting from the first. */
static void sort_by_angle(const gp_complex *complex, uint32_t *fins, int count) {
    const gp_xyz u = gp_xyz_of(complex->points[end_of(complex, fins[0], false)]);
    const gp_xyz v = gp_xyz_of(complex->points[end_of(complex, fins[0], true)]);
    const gp_xyz first = apex_of(complex, fins[0]);
    for (int i = 2; i < count; i++) {
        for (int j = i; j > 1; j--) {
            const gp_xyz a = apex_of(complex, fins[j - 1]);
            const gp_xyz b = apex_of(complex, fins[j]);
            const int a_half = gp_sign(gp_height(u, v, first, a));
            const int b_half = gp_sign(gp_height(u, v, first, b));
            if (a_half != b_half ? a_half > b_half : gp_height(u, v, a, b) > 0) {
                break;
            }
            const uint32_t fin = fins[j];
            fins[j] = fins[j - 1];
            fins[j - 1] = fin;
        }
    }
}

/* A fin's dart at the lesser vertex, on the side that faces anticlockwise or the other. */
static gpyr_dart dart_of(const gp_complex *complex, uint32_t fin, bool anticlockwise) {
    const bool rises = complex->triangles[fin / 3].vertex[fin % 3] == end_of(complex, fin, false);
    return GP_TRIANGLE_DARTS * (gpyr_dart)(fin / 3) + GP_SIDE_DARTS * (rises == anticlockwise) +
           2 * (fin % 3) + !rises;
}

static bool sew_edge(const gp_complex *complex, uint32_t *fins, int64_t count, gpyr_map *map) {
    if (count < 2 || count > MOST_FINS) {
        return false;
    }
    sort_by_angle(complex, fins, (int)count);
    for (int k = 0; k < count; k++) {
        const gpyr_dart a = dart_of(complex, fins[k], true);
        const gpyr_dart b = dart_of(complex, fins[(k + 1) % count], false);
        if (gp_solid_region(complex, a) != gp_solid_region(complex, b)) {
            return false;
        }
        gp_link(map, 2, a, b);
        gp_link(map, 2, a ^ 1, b ^ 1);
    }
    return true;
}

static gpyr_status sew_edges(gpyr_context *context, const gp_complex *complex, uint32_t *fins,
                             gpyr_map *map, int64_t *edges) {
    const int64_t count = 3 * complex->triangle_count;
    *edges = 0;
    for (int64_t first = 0, end = 0; first < count; first = end, ++*edges) {
        const uint32_t u = end_of(complex, fins[first], false);
        const uint32_t v = end_of(complex, fins[first], true);
        while (end < count && end_of(complex, fins[end], false) == u &&
               end_of(complex, fins[end], true) == v) {
            end++;
        }
        if (!sew_edge(complex, fins + first, end - first, map)) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "the triangles do not close the regions at the edge from vertex %" PRIu32
                           " to %" PRIu32,
                           u, v);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_sew_triangles(gpyr_context *context, const gp_complex *complex, gpyr_map **map,
                             int64_t *edges) {
    const int64_t count = 3 * complex->triangle_count;
    GP_TRY(gp_map_allocate(context, 3, GP_TRIANGLE_DARTS * complex->triangle_count, map));
    for (gpyr_dart d = 0; d < (*map)->limit; d += 2) {
        const gpyr_dart side = d - d % GP_SIDE_DARTS;
        gp_link(*map, 0, d, d + 1);
        gp_link(*map, 1, d + 1, side + (d + 2) % GP_SIDE_DARTS);
        if (side % GP_TRIANGLE_DARTS == 0) {
            gp_link(*map, 3, d, d + GP_SIDE_DARTS);
            gp_link(*map, 3, d + 1, d + 1 + GP_SIDE_DARTS);
        }
    }
    uint32_t *fins = gp_alloc(context, 2 * count + complex->vertex_count + 1, sizeof *fins);
    if (!fins) {
        return GPYR_ERROR_MEMORY;
    }
    sort_fins(complex, true, NULL, fins + count, fins + 2 * count);
    sort_fins(complex, false, fins + count, fins, fins + 2 * count);
    const gpyr_status status = sew_edges(context, complex, fins, *map, edges);
    gp_free(fins);
    return status;
}
