/* Which voxel centres a closed surface holds.
 *
 * Each row of centres along x is a ray. A triangle that it crosses changes its winding number by 1
 * or -1, from the first centre at or after the crossing. Every centre is taken as moved by (e, e^2,
 * e^3) for a tiny e, so no ray meets an edge, and two bodies that share a triangle never both hold
 * or both miss a centre on it. All of this is in integers of 128 bits. */
#include "levels/mesh/voxels.h"

__extension__ typedef __int128 wide;

/* By edge, twice the faces that run up it less those that run down; a balanced edge is absent. */
static gpyr_status count_edges(gpyr_context *context, const gpyr_mesh *mesh, int64_t face,
                               gp_table *edges) {
    const int64_t size = gp_face_size(mesh, face);
    for (int64_t k = 0, from = gp_face_corner(mesh, face, size - 1); k < size; k++) {
        const int64_t to = gp_face_corner(mesh, face, k);
        const int64_t key = gp_min(from, to) << 32 | gp_max(from, to);
        const int64_t old = gp_table_get(edges, key);
        const int64_t balance = (old == GPYR_NONE ? 0 : old) + 2 * ((from < to) - (from > to));
        if (balance != 0) {
            GP_TRY(gp_table_put(context, edges, key, balance));
        } else if (old != GPYR_NONE) {
            gp_table_remove(edges, key);
        }
        from = to;
    }
    return GPYR_OK;
}

gpyr_status gp_body_require_closed(gpyr_context *context, const gp_body *body, bool *oriented) {
    gp_table edges = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t k = 0; k < body->part_count; k++) {
        const gp_mesh_part *part = body->parts[k];
        for (int64_t face = part->first_face; status == GPYR_OK && face < part[1].first_face;
             face++) {
            status = count_edges(context, body->mesh, face, &edges);
        }
    }
    int64_t border = 0, least = INT64_MAX;
    for (int64_t k = 0; k < edges.capacity; k++) {
        if (edges.slots[k].key != GPYR_NONE && edges.slots[k].value % 4 != 0) {
            least = gp_min(least, edges.slots[k].key);
            border++;
        }
    }
    *oriented = edges.count == 0;
    gp_table_free(&edges);
    if (status != GPYR_OK || border == 0) {
        return status;
    }
    const double *a = body->mesh->points[least >> 32], *b = body->mesh->points[least & UINT32_MAX];
    return GP_FAIL(context, GPYR_ERROR_INVALID,
                   "the surface is open, so it has no inside: the edge from (%g, %g, %g) to (%g, "
                   "%g, %g) is one of %" PRId64 " on its border",
                   a[0], a[1], a[2], b[0], b[1], b[2], border);
}

/* Twice the area of a, b and (y, z), seen along x. */
static wide area(const int64_t *a, const int64_t *b, int64_t y, int64_t z) {
    return (wide)(b[1] - a[1]) * (z - a[2]) - (wide)(b[2] - a[2]) * (y - a[1]);
}

/* Whether that area is positive once the ray has been moved. */
static bool is_left(wide twice, const int64_t *a, const int64_t *b) {
    return twice != 0 ? twice > 0 : a[2] != b[2] ? a[2] > b[2] : b[1] > a[1];
}

/* The rows of one slice that may cross a triangle. Rounding only widens this guess. */
static void guess_rows(const int64_t *const corner[3], int64_t z, const gp_fixed *fixed,
                       int64_t *first, int64_t *last) {
    double low = 0x1p41, high = -0x1p41;
    for (int k = 0; k < 3; k++) {
        const int64_t *a = corner[k], *b = corner[(k + 1) % 3];
        if (a[2] != b[2] && gp_min(a[2], b[2]) <= z && z <= gp_max(a[2], b[2])) {
            const double y =
                (double)a[1] + (double)(b[1] - a[1]) * (double)(z - a[2]) / (double)(b[2] - a[2]);
            low = y < low ? y : low;
            high = y > high ? y : high;
        }
    }
    *first = gp_max(0, (((int64_t)low - 3) >> fixed->bits) + 1);
    *last = gp_min(fixed->size[1] - 1, ((int64_t)high + 2) >> fixed->bits);
}

/* The first centre of a row that is at or after a crossing, given by its weights. */
static int64_t first_after(const int64_t *const corner[3], const wide weight[3],
                           const gp_fixed *fixed) {
    const wide sum = weight[0] * corner[0][0] + weight[1] * corner[1][0] + weight[2] * corner[2][0];
    const wide step = (weight[0] + weight[1] + weight[2]) << fixed->bits;
    return sum <= 0 ? 0 : gp_min(fixed->size[0], (int64_t)((sum + step - 1) / step));
}

/* A crossing is twice its place, in rows one longer than the image's, and 1 if it faces +x. */
static gpyr_status cross(gpyr_context *context, const int64_t *a, const int64_t *b,
                         const int64_t *c, const gp_fixed *fixed, gpyr_list *crossings) {
    const wide whole = area(a, b, c[1], c[2]);
    const int64_t *const corner[3] = {a, whole > 0 ? b : c, whole > 0 ? c : b};
    const int64_t low = gp_min(a[2], gp_min(b[2], c[2])), high = gp_max(a[2], gp_max(b[2], c[2]));
    const int64_t top = whole == 0 ? -1 : gp_min(fixed->size[2] - 1, high >> fixed->bits);
    for (int64_t z = gp_max(0, ((low - 1) >> fixed->bits) + 1); z <= top; z++) {
        int64_t y = 0, last = 0;
        for (guess_rows(corner, z << fixed->bits, fixed, &y, &last); y <= last; y++) {
            wide weight[3];
            bool inside = true;
            for (int k = 0; k < 3; k++) {
                const int64_t *from = corner[(k + 1) % 3], *to = corner[(k + 2) % 3];
                weight[k] = area(from, to, y << fixed->bits, z << fixed->bits);
                inside &= is_left(weight[k], from, to);
            }
            if (inside) {
                const int64_t place = (z * fixed->size[1] + y) * (fixed->size[0] + 1) +
                                      first_after(corner, weight, fixed);
                GP_TRY(gp_list_push(context, crossings, 2 * place + (whole > 0)));
            }
        }
    }
    return GPYR_OK;
}

/* A fan winds round the same points as its polygon, convex or not. */
static gpyr_status find_runs(gpyr_context *context, const gp_body *body, bool oriented,
                             const gp_fixed *fixed, gpyr_list *crossings, gpyr_list *runs) {
    for (int64_t k = 0; k < body->part_count; k++) {
        for (int64_t face = body->parts[k]->first_face; face < body->parts[k][1].first_face;
             face++) {
            const uint32_t *corners = body->mesh->corners + gp_face_start(body->mesh, face);
            for (int64_t j = 2; j < gp_face_size(body->mesh, face); j++) {
                GP_TRY(cross(context, fixed->points[corners[0]], fixed->points[corners[j - 1]],
                             fixed->points[corners[j]], fixed, crossings));
            }
        }
    }
    gp_list_sort(crossings, 1);
    for (int64_t k = 0, winding = 0; k + 1 < crossings->count; k++) {
        const int64_t place = crossings->items[k] / 2, next = crossings->items[k + 1] / 2;
        winding += crossings->items[k] & 1 ? -1 : 1;
        if (next > place && (oriented ? winding : winding % 2) != 0) {
            GP_TRY(gp_list_push(context, runs, place - place / (fixed->size[0] + 1)));
            GP_TRY(gp_list_push(context, runs, next - place));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_body_runs(gpyr_context *context, const gp_body *body, bool oriented,
                         const gp_fixed *fixed, gpyr_list *runs) {
    gpyr_list crossings = {0};
    const gpyr_status status = find_runs(context, body, oriented, fixed, &crossings, runs);
    gpyr_list_free(&crossings);
    return status;
}
