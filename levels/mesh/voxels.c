/* From a mesh to an image: its points go onto a fine lattice, the faces of each label give runs of
 * voxels (inside.c), and these are painted with the winner of an overlap last. */
#include "levels/mesh/voxels.h"

#include "gmap/cells.h"

#include <math.h>
#include <stdlib.h>

enum { COORDINATE_BITS = 39, MOST_BITS = 30, LEAST_BITS = 6 };

typedef struct solid {
    gp_body body;
    gpyr_list runs;
    int64_t rank; /* solids are painted in this order */
} solid;

typedef struct painter {
    gpyr_mesh *mesh;
    const gp_voxel_grid *grid;
    gp_fixed fixed;
    const gp_mesh_part **parts;
    solid *solids;
    int64_t count;
    uint64_t *painted; /* by voxel, if overlaps are refused */
    gpyr_image *image;
} painter;

/* Takes a point to voxels. Returns by how much a float's rounding of it could have moved that. */
static double to_voxels(const double *affine, const double *point, double voxel[3]) {
    double slack = 0;
    for (int axis = 0; axis < 3; axis++) {
        const int u = (axis + 1) % 3, v = (axis + 2) % 3;
        voxel[axis] = affine ? 0 : point[axis];
        for (int64_t k = 0; affine && k < 3; k++) {
            const double *p = affine + 4 * ((k + 1) % 3), *q = affine + 4 * ((k + 2) % 3);
            const double inverse = (p[u] * q[v] - p[v] * q[u]) / gp_affine_volume(affine);
            voxel[axis] += inverse * (point[k] - affine[4 * k + 3]);
            slack += fabs(inverse) * (fabs(point[k]) * 0x1p-24 + fabs(affine[4 * k + 3]) * 0x1p-40);
        }
    }
    return slack;
}

/* The meshes of levels have their points on 64ths of a voxel. If all points are as near to those as
 * floats in world coordinates can be, they go back there. */
static gpyr_status fix_points(gpyr_context *context, painter *job) {
    const int64_t *size = job->grid->size;
    double farthest = (double)gp_max(size[0], gp_max(size[1], size[2])), voxel[3];
    bool on_lattice = true;
    for (int64_t point = 0; point < job->mesh->point_count; point++) {
        const double slack = to_voxels(job->grid->affine, job->mesh->points[point], voxel);
        for (int axis = 0; axis < 3; axis++) {
            if (!(fabs(voxel[axis]) < 0x1p32)) {
                return GP_FAIL(context, GPYR_ERROR_LIMIT,
                               "the mesh reaches over 2^32 voxels from the grid");
            }
            farthest = fmax(farthest, fabs(voxel[axis]));
            on_lattice &= fabs(voxel[axis] - round(voxel[axis] * 64) / 64) <= fmin(slack, 0x1p-8);
        }
    }
    const int bits =
        on_lattice ? LEAST_BITS : (int)gp_min(MOST_BITS, COORDINATE_BITS - 1 - ilogb(farthest));
    job->fixed = (gp_fixed){gp_alloc(context, job->mesh->point_count, sizeof *job->fixed.points),
                            bits, size};
    for (int64_t point = 0; job->fixed.points && point < job->mesh->point_count; point++) {
        (void)to_voxels(job->grid->affine, job->mesh->points[point], voxel);
        for (int axis = 0; axis < 3; axis++) {
            job->fixed.points[point][axis] =
                (int64_t)llround(ldexp(voxel[axis], bits)) - (INT64_C(1) << (bits - 1));
        }
    }
    return job->fixed.points ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status list_solids(gpyr_context *context, painter *job) {
    GP_TRY(gp_parts_by_label(context, job->mesh, &job->parts));
    const int64_t parts = job->mesh->part_count;
    int64_t count = 0;
    for (int64_t k = 0; k < parts; k = gp_next_label(job->parts, parts, k)) {
        count++;
    }
    job->solids = gp_alloc_zeroed(context, count, sizeof *job->solids);
    for (int64_t k = 0, next = 0; job->solids && k < parts; k = next) {
        next = gp_next_label(job->parts, parts, k);
        job->solids[job->count++].body = (gp_body){job->mesh, job->parts + k, next - k};
    }
    return job->solids ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_label label_of(const solid *it) {
    return it->body.parts[0]->label;
}

static void blame_label(gpyr_context *context, const gpyr_mesh *mesh, gpyr_label label) {
    const bool negative = mesh->signed_labels && label > INT64_MAX;
    gp_blame(context, "label %s%" PRIu64, negative ? "-" : "", negative ? -label : label);
}

static gpyr_status scan(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const painter *job = user;
    for (solid *it = job->solids + begin; it < job->solids + end; it++) {
        bool oriented = false;
        const gpyr_status status = gp_body_require_closed(context, &it->body, &oriented);
        if (status == GPYR_ERROR_INVALID && job->count > 1) {
            blame_label(context, job->mesh, label_of(it));
        }
        GP_TRY(status);
        GP_TRY(gp_body_runs(context, &it->body, oriented, &job->fixed, &it->runs));
        const gp_winner winner = job->grid->winner;
        const int64_t place = it->body.parts[0] - job->mesh->parts;
        it->rank = winner == GP_FIRST_WINS ? -place : winner == GP_SMALLEST_WINS ? 0 : place;
        for (int64_t k = 1; winner == GP_SMALLEST_WINS && k < it->runs.count; k += 2) {
            it->rank -= it->runs.items[k];
        }
    }
    return GPYR_OK;
}

static int compare_ranks(const void *a, const void *b) {
    const solid *first = a, *second = b;
    const int64_t difference = first->rank != second->rank
                                   ? first->rank - second->rank
                                   : first->body.parts[0] - second->body.parts[0];
    return (difference > 0) - (difference < 0);
}

static gpyr_status create_image(gpyr_context *context, painter *job) {
    const bool is_signed = job->mesh->signed_labels;
    gpyr_label all = 0;
    for (int64_t k = 0; k < job->mesh->part_count; k++) {
        const gpyr_label label = job->mesh->parts[k].label;
        all |= !is_signed ? label : (label > INT64_MAX ? ~label : label) << 1;
    }
    const int wider = (all > UINT8_MAX) + (all > UINT16_MAX) + (all > UINT32_MAX);
    const int64_t *size = job->grid->size;
    const gpyr_layout layout = {3,
                                {size[2], size[1], size[0]},
                                (gpyr_type)((is_signed ? GPYR_INT8 : GPYR_UINT8) + wider),
                                1};
    return gpyr_image_create(context, &layout, &job->image);
}

static gpyr_status refuse_overlap(gpyr_context *context, const painter *job, const solid *it,
                                  int64_t voxel) {
    const int64_t *size = job->grid->size;
    gp_say(context,
           "another label holds voxel (%" PRId64 ", %" PRId64 ", %" PRId64
           ") too; --overlap first, last or smallest says which wins",
           voxel % size[0], voxel / size[0] % size[1], voxel / size[0] / size[1]);
    blame_label(context, job->mesh, label_of(it));
    return GPYR_ERROR_INVALID;
}

static gpyr_status paint(gpyr_context *context, const painter *job, const solid *it) {
    for (int64_t k = 0; k < it->runs.count; k += 2) {
        const int64_t end = it->runs.items[k] + it->runs.items[k + 1];
        for (int64_t voxel = it->runs.items[k]; voxel < end; voxel++) {
            if (job->painted && gp_bits_has(job->painted, voxel)) {
                return refuse_overlap(context, job, it, voxel);
            }
            if (job->painted) {
                gp_bits_add(job->painted, voxel);
            }
            gp_integer_fill(job->image->layout.type, job->image->samples, voxel, 1, label_of(it));
        }
    }
    return GPYR_OK;
}

static gpyr_status run(gpyr_context *context, painter *job) {
    GP_TRY(create_image(context, job));
    GP_TRY(gp_mesh_weld(context, job->mesh));
    GP_TRY(fix_points(context, job));
    GP_TRY(list_solids(context, job));
    GP_TRY(gp_parallel(context, "finding voxels", job->count, 1, scan, job));
    qsort(job->solids, (size_t)job->count, sizeof *job->solids, compare_ranks);
    if (job->grid->winner == GP_NO_WINNER && job->count > 1) {
        job->painted = gp_bits_create(context, job->image->pixels);
        GP_TRY(job->painted ? GPYR_OK : GPYR_ERROR_MEMORY);
    }
    for (int64_t k = 0; k < job->count; k++) {
        GP_TRY(paint(context, job, &job->solids[k]));
    }
    return GPYR_OK;
}

gpyr_status gp_mesh_voxelise(gpyr_context *context, gpyr_mesh *mesh, const gp_voxel_grid *grid,
                             gpyr_image **image) {
    if (grid->affine && !isnormal(gp_affine_volume(grid->affine))) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the grid's affine gives its voxels no volume");
    }
    painter job = {.mesh = mesh, .grid = grid};
    const gpyr_status status = run(context, &job);
    for (int64_t k = 0; k < job.count; k++) {
        gpyr_list_free(&job.solids[k].runs);
    }
    gp_free(job.solids);
    gp_free((void *)job.parts);
    gp_free(job.fixed.points);
    gp_free(job.painted);
    if (status == GPYR_OK) {
        *image = job.image;
    } else {
        gpyr_image_free(job.image);
    }
    return status;
}

static gpyr_status take_faces(gpyr_context *context, const gpyr_cells *faces,
                              const gpyr_label *labels, gpyr_mesh *mesh) {
    gp_cells cells = {0};
    const gpyr_status status = gp_cells_take(context, faces, &cells);
    mesh->corners = cells.corners;
    mesh->starts = cells.starts;
    GP_TRY(status);
    if (!cells.points) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the faces have no points");
    }
    mesh->corner_count = cells.starts[cells.count];
    for (int64_t point = 0; point < cells.point_count; point++) {
        GP_TRY(gp_mesh_add_point(context, mesh, cells.points + 3 * point));
    }
    for (; mesh->face_count < cells.count; mesh->face_count++) {
        GP_TRY(gp_mesh_use_label(context, mesh, labels ? labels[mesh->face_count] : 1));
    }
    return gp_mesh_finish(context, mesh);
}

gpyr_status gpyr_image_from_faces(gpyr_context *context, const gpyr_cells *faces,
                                  const gpyr_label *labels, const int64_t shape[3],
                                  gpyr_image **image) {
    gpyr_mesh mesh = {0};
    gpyr_status status = take_faces(context, faces, labels, &mesh);
    if (status == GPYR_OK) {
        const gp_voxel_grid grid = {.size = {shape[2], shape[1], shape[0]}};
        status = gp_mesh_voxelise(context, &mesh, &grid, image);
    }
    gp_mesh_release(&mesh);
    return status;
}
