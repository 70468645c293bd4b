/* Putting a mesh together, and reading it out. */
#include "levels/mesh/mesh.h"

#include "gmap/round.h"

#include <stdlib.h>

static gpyr_status put_part(gpyr_context *context, gpyr_mesh *mesh, int64_t region,
                            gpyr_label label) {
    GP_TRY(gp_reserve(context, &mesh->parts, &mesh->part_capacity, mesh->part_count + 1,
                      sizeof *mesh->parts));
    mesh->parts[mesh->part_count] =
        (gp_mesh_part){region, label, mesh->point_count, mesh->face_count};
    gp_table_free(&mesh->known);
    return GPYR_OK;
}

gpyr_status gp_mesh_open_part(gpyr_context *context, gpyr_mesh *mesh, int64_t region,
                              gpyr_label label) {
    GP_TRY(put_part(context, mesh, region, label));
    mesh->part_count++;
    return GPYR_OK;
}

gpyr_status gp_mesh_use_label(gpyr_context *context, gpyr_mesh *mesh, gpyr_label label) {
    return mesh->part_count > 0 && mesh->parts[mesh->part_count - 1].label == label
               ? GPYR_OK
               : gp_mesh_open_part(context, mesh, mesh->part_count + 1, label);
}

gpyr_status gp_mesh_finish(gpyr_context *context, gpyr_mesh *mesh) {
    return put_part(context, mesh, 0, 0);
}

static gpyr_status reserve_points(gpyr_context *context, gpyr_mesh *mesh, int64_t count,
                                  void *array, size_t size) {
    if (mesh->point_count + count > INT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "the mesh has over %d vertices%s", INT32_MAX,
                       mesh->unit ? "; write fewer regions" : "");
    }
    return gp_reserve(context, array, &mesh->point_capacity, mesh->point_count + count, size);
}

static gpyr_status reserve_triangles(gpyr_context *context, gpyr_mesh *mesh, int64_t count) {
    GP_TRY(gp_reserve(context, &mesh->corners, &mesh->corner_capacity, mesh->face_count + count,
                      3 * sizeof *mesh->corners));
    return mesh->sided ? gp_reserve(context, &mesh->across, &mesh->across_capacity,
                                    mesh->face_count + count, sizeof *mesh->across)
                       : GPYR_OK;
}

gpyr_status gp_mesh_new_point(gpyr_context *context, gpyr_mesh *mesh, gp_mesh_vertex at,
                              uint32_t *point) {
    GP_TRY(reserve_points(context, mesh, 1, &mesh->vertices, sizeof at));
    *point = (uint32_t)mesh->point_count;
    mesh->vertices[mesh->point_count++] = at;
    return GPYR_OK;
}

gpyr_status gp_mesh_keyed_point(gpyr_context *context, gpyr_mesh *mesh, int64_t key,
                                gp_mesh_vertex at, uint32_t *point) {
    const int64_t found = gp_table_get(&mesh->known, key);
    if (found != GPYR_NONE) {
        *point = (uint32_t)found;
        return GPYR_OK;
    }
    GP_TRY(gp_mesh_new_point(context, mesh, at, point));
    return gp_table_put(context, &mesh->known, key, *point);
}

typedef struct taking {
    const gpyr_mesh *mesh;
    gpyr_mesh *const *others;
} taking;

/* The counts of the mesh with some of the others. */
static gpyr_mesh counts_with(const taking *job, int64_t others) {
    gpyr_mesh sum = *job->mesh;
    for (int64_t k = 0; k < others; k++) {
        sum.part_count += job->others[k]->part_count;
        sum.point_count += job->others[k]->point_count;
        sum.face_count += job->others[k]->face_count;
        sum.corner_count += job->others[k]->corner_count;
    }
    return sum;
}

/* Most of its time goes to fresh pages, which the threads thus share. */
static gpyr_status take_one(gpyr_context *context, void *user, int64_t index, int64_t next) {
    (void)context, (void)next;
    const gpyr_mesh mesh = counts_with(user, index), other = *((taking *)user)->others[index];
    for (int64_t k = 0; k < other.part_count; k++) {
        gp_mesh_part *part = &mesh.parts[mesh.part_count + k];
        *part = other.parts[k];
        part->first_point += mesh.point_count;
        part->first_face += mesh.face_count;
    }
    for (int64_t k = 0; k < other.corner_count; k++) {
        mesh.corners[mesh.corner_count + k] = other.corners[k] + (uint32_t)mesh.point_count;
    }
    for (int64_t k = 0; k < other.point_count; k++) {
        mesh.vertices[mesh.point_count + k] = other.vertices[k];
    }
    for (int64_t k = 0; mesh.sided && k < other.face_count; k++) {
        mesh.across[mesh.face_count + k] = other.across[k];
    }
    return GPYR_OK;
}

gpyr_status gp_mesh_take(gpyr_context *context, gpyr_mesh *mesh, gpyr_mesh *const *others,
                         int count) {
    taking job = {mesh, others};
    const gpyr_mesh all = counts_with(&job, count);
    GP_TRY(gp_reserve(context, &mesh->parts, &mesh->part_capacity, all.part_count,
                      sizeof *mesh->parts));
    GP_TRY(reserve_points(context, mesh, all.point_count - mesh->point_count, &mesh->vertices,
                          sizeof(gp_mesh_vertex)));
    GP_TRY(reserve_triangles(context, mesh, all.face_count - mesh->face_count));
    GP_TRY(gp_parallel_quietly(context, count, take_one, &job));
    *mesh = counts_with(&job, count);
    for (int k = 0; k < count; k++) {
        gpyr_mesh *other = others[k];
        other->part_count = other->point_count = other->face_count = other->corner_count = 0;
    }
    return GPYR_OK;
}

gpyr_status gp_mesh_add_point(gpyr_context *context, gpyr_mesh *mesh, const double at[3]) {
    GP_TRY(reserve_points(context, mesh, 1, &mesh->points, sizeof *mesh->points));
    for (int axis = 0; axis < 3; axis++) {
        mesh->points[mesh->point_count][axis] = at[axis] + 0.0; /* -0 becomes 0 */
    }
    mesh->point_count++;
    return GPYR_OK;
}

gpyr_status gp_mesh_add_triangle(gpyr_context *context, gpyr_mesh *mesh, const uint32_t corners[3],
                                 uint32_t across) {
    if (mesh->corner_capacity <= mesh->face_count || mesh->sided) {
        GP_TRY(reserve_triangles(context, mesh, 1));
    }
    if (mesh->sided) {
        mesh->across[mesh->face_count] = across;
    }
    for (int k = 0; k < 3; k++) {
        mesh->corners[mesh->corner_count++] = corners[k];
    }
    mesh->face_count++;
    return GPYR_OK;
}

gpyr_status gp_mesh_add_corner(gpyr_context *context, gpyr_mesh *mesh, uint32_t point) {
    GP_TRY(gp_reserve(context, &mesh->corners, &mesh->corner_capacity, mesh->corner_count / 3 + 1,
                      3 * sizeof point));
    mesh->corners[mesh->corner_count++] = point;
    return GPYR_OK;
}

gpyr_status gp_mesh_close_face(gpyr_context *context, gpyr_mesh *mesh) {
    if (mesh->starts || mesh->corner_count != 3 * (mesh->face_count + 1)) {
        const bool first = !mesh->starts;
        GP_TRY(gp_reserve(context, &mesh->starts, &mesh->start_capacity, mesh->face_count + 2,
                          sizeof *mesh->starts));
        for (int64_t face = 0; first && face <= mesh->face_count; face++) {
            mesh->starts[face] = 3 * face;
        }
        mesh->starts[mesh->face_count + 1] = mesh->corner_count;
    }
    mesh->face_count++;
    return GPYR_OK;
}

void gp_mesh_release(gpyr_mesh *mesh) {
    gp_free(mesh->parts);
    gp_free(mesh->vertices);
    gp_free(mesh->points);
    gp_free(mesh->corners);
    gp_free(mesh->starts);
    gp_free(mesh->across);
    gp_table_free(&mesh->known);
    *mesh = (gpyr_mesh){0};
}

static int compare_parts(const void *a, const void *b) {
    const gp_mesh_part *first = *(const gp_mesh_part *const *)a;
    const gp_mesh_part *second = *(const gp_mesh_part *const *)b;
    return first->label != second->label ? (first->label > second->label ? 1 : -1)
                                         : (first > second) - (first < second);
}

gpyr_status gp_parts_by_label(gpyr_context *context, const gpyr_mesh *mesh,
                              const gp_mesh_part ***parts) {
    const size_t size = sizeof(const gp_mesh_part *);
    *parts = (const gp_mesh_part **)gp_alloc(context, mesh->part_count, size);
    if (!*parts) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < mesh->part_count; k++) {
        (*parts)[k] = &mesh->parts[k];
    }
    qsort((void *)*parts, (size_t)mesh->part_count, size, compare_parts);
    return GPYR_OK;
}

int64_t gp_next_label(const gp_mesh_part *const *parts, int64_t count, int64_t k) {
    const gpyr_label label = parts[k]->label;
    while (k < count && parts[k]->label == label) {
        k++;
    }
    return k;
}

double gp_affine_volume(const double *affine) {
    double volume = 0;
    for (int k = 0; k < 3; k++) {
        const int u = (k + 1) % 3;
        const int v = (k + 2) % 3;
        volume += affine[k] * (affine[4 + u] * affine[8 + v] - affine[4 + v] * affine[8 + u]);
    }
    return volume;
}

void gpyr_mesh_free(gpyr_mesh *mesh) {
    if (mesh) {
        gp_mesh_release(mesh);
        gp_free(mesh);
    }
}

int64_t gpyr_mesh_point_count(const gpyr_mesh *mesh) {
    return mesh->point_count;
}

int64_t gpyr_mesh_triangle_count(const gpyr_mesh *mesh) {
    return mesh->face_count;
}

void gpyr_mesh_to_arrays(const gpyr_mesh *mesh, double *points, int64_t *triangles,
                         int64_t *sides) {
    for (int64_t k = 0; points && k < 3 * mesh->point_count; k++) {
        points[k] = gp_mesh_coordinate(mesh, k / 3, (int)(k % 3));
    }
    for (int64_t k = 0; triangles && k < 3 * mesh->face_count; k++) {
        triangles[k] = gp_face_corner(mesh, k / 3, k % 3);
    }
    for (int64_t k = 0; sides && k < mesh->part_count; k++) {
        for (int64_t face = mesh->parts[k].first_face; face < mesh->parts[k + 1].first_face;
             face++) {
            sides[2 * face] = mesh->parts[k].region;
            sides[2 * face + 1] = mesh->across ? mesh->across[face] : 0;
        }
    }
}
