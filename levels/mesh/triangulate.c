/* Polygons as triangles, by cutting off ears: corners that turn the polygon's way and whose
 * triangle holds no other corner. A polygon that is far from flat may have none, and then becomes a
 * fan. */
#include "levels/mesh/mesh.h"

#include <math.h>

/* The search for ears is quadratic or worse, so each corner pays for only so many tests. */
enum { TESTS_A_CORNER = 1 << 14 };

void gp_face_normal(const gpyr_mesh *mesh, int64_t face, double normal[3]) {
    double first[3], last[3] = {0}, next[3];
    for (int axis = 0; axis < 3; axis++) {
        first[axis] = gp_mesh_coordinate(mesh, gp_face_corner(mesh, face, 0), axis);
        normal[axis] = 0;
    }
    for (int64_t k = 1; k < gp_face_size(mesh, face); k++) {
        for (int axis = 0; axis < 3; axis++) {
            next[axis] =
                gp_mesh_coordinate(mesh, gp_face_corner(mesh, face, k), axis) - first[axis];
        }
        normal[0] += last[1] * next[2] - last[2] * next[1];
        normal[1] += last[2] * next[0] - last[0] * next[2];
        normal[2] += last[0] * next[1] - last[1] * next[0];
        for (int axis = 0; axis < 3; axis++) {
            last[axis] = next[axis];
        }
    }
}

/* What is left of a polygon, as seen along the axis nearest to its normal. */
typedef struct polygon {
    const gpyr_mesh *mesh;
    const uint32_t *corners;
    int64_t *next; /* by corner */
    int u, v;
    int64_t tests;
} polygon;

static double turn(const polygon *it, int64_t a, int64_t b, int64_t c) {
    const double *p = it->mesh->points[it->corners[a]], *q = it->mesh->points[it->corners[b]],
                 *r = it->mesh->points[it->corners[c]];
    return (q[it->u] - p[it->u]) * (r[it->v] - p[it->v]) -
           (q[it->v] - p[it->v]) * (r[it->u] - p[it->u]);
}

/* Whether the corner after `a` is one. */
static bool is_ear(polygon *it, int64_t a) {
    const int64_t b = it->next[a], c = it->next[b];
    bool ear = turn(it, a, b, c) > 0;
    it->tests--;
    for (int64_t k = it->next[c]; ear && k != a; k = it->next[k], it->tests--) {
        const uint32_t point = it->corners[k];
        ear = point == it->corners[a] || point == it->corners[b] || point == it->corners[c] ||
              turn(it, a, b, k) < 0 || turn(it, b, c, k) < 0 || turn(it, c, a, k) < 0;
    }
    return ear;
}

static uint32_t *cut(const gpyr_mesh *mesh, int64_t face, int64_t *next, uint32_t *out) {
    const int64_t size = gp_face_size(mesh, face);
    double normal[3];
    gp_face_normal(mesh, face, normal);
    int axis = fabs(normal[1]) > fabs(normal[0]);
    axis = fabs(normal[2]) > fabs(normal[axis]) ? 2 : axis;
    const int u = (axis + (normal[axis] > 0 ? 1 : 2)) % 3;
    polygon it = {
        mesh, mesh->corners + mesh->starts[face], next, u, 3 - axis - u, size * TESTS_A_CORNER};
    for (int64_t k = 0; k < size; k++) {
        next[k] = (k + 1) % size;
    }
    for (int64_t left = size, at = 0; left >= 3; left--) {
        for (int64_t tried = 0; left > 3 && tried < left && it.tests > 0 && !is_ear(&it, at);
             tried++) {
            at = next[at];
        }
        *out++ = it.corners[at];
        *out++ = it.corners[next[at]];
        next[at] = next[next[at]];
        *out++ = it.corners[next[at]];
    }
    return out;
}

gpyr_status gp_mesh_triangulate(gpyr_context *context, gpyr_mesh *mesh) {
    if (!mesh->starts) {
        return GPYR_OK;
    }
    const int64_t count = mesh->corner_count - 2 * mesh->face_count;
    uint32_t *corners = gp_alloc(context, count, 3 * sizeof *corners);
    int64_t *next = corners ? gp_alloc(context, mesh->corner_count, sizeof *next) : NULL;
    if (!next) {
        gp_free(corners);
        return GPYR_ERROR_MEMORY;
    }
    uint32_t *out = corners;
    for (int64_t face = 0; face < mesh->face_count; face++) {
        out = cut(mesh, face, next, out);
    }
    for (gp_mesh_part *part = mesh->parts; part <= mesh->parts + mesh->part_count; part++) {
        part->first_face = mesh->starts[part->first_face] - 2 * part->first_face;
    }
    gp_free(next);
    gp_free(mesh->corners);
    gp_free(mesh->starts);
    mesh->corners = corners;
    mesh->starts = NULL;
    mesh->start_capacity = 0;
    mesh->face_count = mesh->corner_capacity = count;
    mesh->corner_count = 3 * count;
    return GPYR_OK;
}
