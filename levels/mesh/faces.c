/* The faces of a level that has coordinates in place of an image.
 *
 * Every involution reverses a face, so darts are given two colours, each unlike its neighbours'
 * where the map allows, and faces are read from darts of one. An orientable component then has all
 * its faces turning the way that its first had in the base. */
#include "gmap/cells.h"
#include "levels/mesh/mesh.h"

#include <math.h>

typedef struct walker {
    const gpyr_pyramid *pyramid;
    int level;
    const gpyr_map *map;
    gpyr_mesh *mesh;
    uint32_t *vertex_of; /* by dart */
    uint32_t *point_of;  /* by vertex: its point plus one, or 0 */
    uint64_t *coloured, *reversed, *read;
    gpyr_list darts;
} walker;

bool gp_has_positions(const gpyr_pyramid *pyramid, int level) {
    return !gp_frame_of(pyramid) &&
           (gp_positions(pyramid->levels[level].map) || gp_positions(pyramid->levels[0].map));
}

gpyr_status gp_dart_position(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, const double **at) {
    const gpyr_attribute *own = gp_positions(pyramid->levels[level].map);
    const double *found = own ? gpyr_attribute_get(own, dart)
                              : gpyr_attribute_get(gp_positions(pyramid->levels[0].map),
                                                   gpyr_pyramid_link(pyramid, level, dart, 0));
    if (!found || !isfinite(found[0]) || !isfinite(found[1]) || !isfinite(found[2])) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the vertex of dart %" PRId64 " has no finite position", dart);
    }
    *at = found;
    return GPYR_OK;
}

static gpyr_status colour(gpyr_context *context, walker *job, gpyr_dart dart, bool reversed) {
    gp_bits_add(job->coloured, dart);
    if (reversed) {
        gp_bits_add(job->reversed, dart);
    }
    return gp_list_push(context, &job->darts, dart);
}

static gpyr_status colour_component(gpyr_context *context, walker *job, gpyr_dart first) {
    job->darts.count = 0;
    GP_TRY(colour(context, job, first, gpyr_pyramid_link(job->pyramid, job->level, first, 0) & 1));
    for (int64_t k = 0; k < job->darts.count; k++) {
        const gpyr_dart dart = job->darts.items[k];
        for (int i = 0; i <= job->map->dimension; i++) {
            const gpyr_dart next = gp_alpha(job->map, i, dart);
            if (!gp_bits_has(job->coloured, next)) {
                GP_TRY(colour(context, job, next, !gp_bits_has(job->reversed, dart)));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status add_corner(gpyr_context *context, const walker *job, gpyr_dart dart) {
    uint32_t *point = &job->point_of[job->vertex_of[dart]];
    if (*point == 0) {
        const double *at = NULL;
        GP_TRY(gp_dart_position(context, job->pyramid, job->level, dart, &at));
        GP_TRY(gp_mesh_add_point(context, job->mesh, at));
        *point = (uint32_t)job->mesh->point_count;
    }
    return gp_mesh_add_corner(context, job->mesh, *point - 1);
}

/* No format has a face of one or two corners, which has no area. */
static gpyr_status add_face(gpyr_context *context, walker *job, gpyr_dart first) {
    job->darts.count = 0;
    gpyr_dart dart = first;
    do {
        GP_TRY(gp_list_push(context, &job->darts, dart));
        gp_bits_add(job->read, dart);
        dart = gp_alpha(job->map, 0, dart);
        gp_bits_add(job->read, dart);
        dart = gp_alpha(job->map, 1, dart);
    } while (dart != first);
    if (job->darts.count < 3) {
        job->mesh->dropped++;
        return GPYR_OK;
    }
    for (int64_t k = 0; k < job->darts.count; k++) {
        GP_TRY(add_corner(context, job, job->darts.items[k]));
    }
    return gp_mesh_close_face(context, job->mesh);
}

/* Files differ on which way a tetrahedron turns, so the border of a solid is turned by its volume.
 */
static void turn_outward(gpyr_mesh *mesh) {
    double volume = 0;
    for (int64_t face = 0; face < mesh->face_count; face++) {
        double normal[3];
        gp_face_normal(mesh, face, normal);
        for (int axis = 0; axis < 3; axis++) {
            volume += normal[axis] *
                      (mesh->points[gp_face_corner(mesh, face, 0)][axis] - mesh->points[0][axis]);
        }
    }
    for (int64_t face = 0; volume < 0 && face < mesh->face_count; face++) {
        uint32_t *low = mesh->corners + gp_face_start(mesh, face);
        for (uint32_t *high = low + gp_face_size(mesh, face) - 1; low < high; low++, high--) {
            const uint32_t kept = *low;
            *low = *high;
            *high = kept;
        }
    }
}

static gpyr_status walk(gpyr_context *context, walker *job) {
    const gpyr_map *map = job->map;
    int64_t vertices = 0;
    GP_TRY(gp_number_orbits(context, map, gp_cell_involutions(map, 0), &job->vertex_of, &vertices));
    job->point_of = gp_alloc_zeroed(context, vertices, sizeof *job->point_of);
    job->coloured = gp_bits_create(context, map->limit);
    job->reversed = gp_bits_create(context, map->limit);
    job->read = gp_bits_create(context, map->limit);
    if (!job->point_of || !job->coloured || !job->reversed || !job->read) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_mesh_open_part(context, job->mesh, 1, 1));
    GPYR_FOR_EACH_DART (dart, map) {
        GP_TRY(gp_bits_has(job->coloured, dart) ? GPYR_OK : colour_component(context, job, dart));
        if (!gp_bits_has(job->read, dart) &&
            (map->dimension == 2 || gp_alpha(map, 3, dart) == dart)) {
            GP_TRY(add_face(context, job,
                            gp_bits_has(job->reversed, dart) ? gp_alpha(map, 0, dart) : dart));
        }
    }
    if (map->dimension == 3) {
        turn_outward(job->mesh);
    }
    return gp_mesh_finish(context, job->mesh);
}

/* A file names an edge by its ends, so it cannot hold a loop, or two edges with the same ends. */
static gpyr_status note_merged_edges(gpyr_context *context, const walker *job) {
    gpyr_list ends = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t face = 0; face < job->mesh->face_count; face++) {
        const int64_t size = gp_face_size(job->mesh, face);
        for (int64_t k = 0; status == GPYR_OK && k < size; k++) {
            const int64_t from = gp_face_corner(job->mesh, face, k);
            const int64_t to = gp_face_corner(job->mesh, face, (k + 1) % size);
            status = gp_list_push(context, &ends, gp_min(from, to) << 32 | gp_max(from, to));
        }
    }
    gp_list_sort(&ends, 1);
    for (int64_t k = 0; status == GPYR_OK && k < ends.count; k++) {
        const int64_t edge = ends.items[k];
        if (edge >> 32 == (edge & UINT32_MAX) || (k >= 2 && edge == ends.items[k - 2])) {
            gp_note(context, "the level has a loop, or two edges with the same ends, so its mesh "
                             "is not a manifold");
            break;
        }
    }
    gpyr_list_free(&ends);
    return status;
}

gpyr_status gp_mesh_of_faces(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_mesh *mesh) {
    walker job = {
        .pyramid = pyramid, .level = level, .map = pyramid->levels[level].map, .mesh = mesh};
    if (job.map->dimension != 2 && job.map->dimension != 3) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a mesh needs a map of dimension 2 or 3, and this one has %d",
                       job.map->dimension);
    }
    gpyr_status status = walk(context, &job);
    if (status == GPYR_OK && level > 0) {
        status = note_merged_edges(context, &job);
    }
    gp_free(job.vertex_of);
    gp_free(job.point_of);
    gp_free(job.coloured);
    gp_free(job.reversed);
    gp_free(job.read);
    gpyr_list_free(&job.darts);
    if (status == GPYR_OK && mesh->dropped > 0) {
        gp_note(context, "%" PRId64 " faces of one or two edges are left out", mesh->dropped);
    }
    return status;
}
