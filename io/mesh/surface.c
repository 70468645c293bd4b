/* Triangles from surfels, region by region.
 *
 * Each region gets a closed manifold surface of its own. A pointel has one vertex for each sheet
 * (sheets.h), which parts the surface where it touches itself. A pinched linel would still be one
 * edge of four triangles, so each passage along it gets its own midpoint, and the surfels there
 * become fans about their centres. */
#include "io/mesh/surface.h"

#include "io/mesh/sheets.h"

/* A vertex is known by a pointel or voxel and a tag: its sheet; or for a midpoint, which edge of
 * the voxel; or for a centre, which side. */
enum { MIDPOINT = GP_SHEETS, CENTRE = MIDPOINT + 24, TAGS = CENTRE + 6, BETWEEN_REPORTS = 1 << 16 };

typedef struct mesher {
    gp_mesh *mesh;
    const uint64_t *chosen;
    gp_voxels voxels;
    int64_t *next;    /* by region: where in `surfels` its next one goes */
    int64_t *surfels; /* 8 * voxel + 2 * axis + (1 on the positive side), region after region */
    gp_table known;   /* the vertices of the region in hand */
} mesher;

/* Counts each chosen region's surfels or, once there is room for them, lists them. */
static gpyr_status sort_surfels(gpyr_context *context, const mesher *job) {
    const gp_voxels *voxels = &job->voxels;
    for (int64_t voxel = 0; voxel < voxels->count; voxel++) {
        if (voxel % (16 * BETWEEN_REPORTS) == 0) {
            GP_TRY(gp_progress(context, "listing surfels", voxel, voxels->count));
        }
        const uint32_t region = voxels->regions[voxel];
        for (int side = 0; side < 6 && gp_bits_has(job->chosen, region); side++) {
            const int64_t stride = voxels->stride[side / 2];
            if (voxels->regions[side & 1 ? voxel + stride : voxel - stride] != region) {
                if (job->surfels) {
                    job->surfels[job->next[region]] = 8 * voxel + side;
                }
                job->next[region]++;
            }
        }
    }
    return GPYR_OK;
}

/* A corner of a voxel has bit a set if it is on the positive side along axis a. */
static int64_t pointel_of(const mesher *job, int64_t voxel, int corner) {
    return voxel - job->voxels.octant[7 ^ corner];
}

/* Finds or makes the vertex that lies midway between two corners of a voxel. */
static gpyr_status get_vertex(gpyr_context *context, mesher *job, int64_t key, int64_t voxel,
                              int from, int to, uint32_t *vertex) {
    gp_mesh *mesh = job->mesh;
    int64_t found = gp_table_get(&job->known, key);
    if (found == GPYR_NONE) {
        found = mesh->vertex_count;
        if (found == INT32_MAX) {
            return GP_FAIL(context, GPYR_ERROR_LIMIT,
                           "the mesh has over %d vertices; write fewer regions", INT32_MAX);
        }
        GP_TRY(gp_table_put(context, &job->known, key, found));
        GP_TRY(gp_reserve(context, &mesh->vertices, &mesh->vertex_capacity, found + 1,
                          sizeof *mesh->vertices));
        for (int axis = 2; axis >= 0; axis--) {
            const int64_t position = voxel / job->voxels.stride[axis] - 1;
            voxel %= job->voxels.stride[axis];
            mesh->vertices[found].halves[axis] =
                (uint32_t)(2 * position + (from >> axis & 1) + (to >> axis & 1));
        }
        mesh->vertex_count++;
    }
    *vertex = (uint32_t)found;
    return GPYR_OK;
}

/* The vertices round a surfel: its corners from the least on, and the midpoints that it needs. */
typedef struct outline {
    uint32_t vertices[8];
    int count;
} outline;

static gpyr_status trace(gpyr_context *context, mesher *job, int64_t voxel, int side,
                         outline *round) {
    const int axis = side / 2;
    const int least = (side & 1) << axis;
    const int first = 1 << (axis + 2 - (side & 1)) % 3;
    const int second = 7 ^ (1 << axis) ^ first;
    const int corners[5] = {least, least | first, least | first | second, least | second, least};
    for (int k = 0; k < 4; k++) {
        const int from = corners[k];
        const int to = corners[k + 1];
        const int64_t pointel = pointel_of(job, voxel, from);
        GP_TRY(get_vertex(context, job,
                          TAGS * pointel + gp_sheet_of(&job->voxels, pointel, 7 ^ from, axis),
                          voxel, from, from, &round->vertices[round->count++]));
        const int along = __builtin_ctz((unsigned)(from ^ to));
        if (gp_is_pinched(&job->voxels, pointel_of(job, voxel, from & to), along)) {
            GP_TRY(get_vertex(context, job, TAGS * voxel + MIDPOINT + 3 * (from & to) + along,
                              voxel, from, to, &round->vertices[round->count++]));
        }
    }
    return GPYR_OK;
}

/* Both regions of a surfel cut it along the same diagonal, or into the same fan. */
static gpyr_status add_surfel(gpyr_context *context, mesher *job, int64_t voxel, int side) {
    gp_mesh *mesh = job->mesh;
    outline round = {0};
    GP_TRY(trace(context, job, voxel, side, &round));
    GP_TRY(gp_reserve(context, &mesh->triangles, &mesh->triangle_capacity,
                      mesh->triangle_count + round.count, sizeof *mesh->triangles));
    const uint32_t *v = round.vertices;
    if (round.count == 4) {
        mesh->triangles[mesh->triangle_count++] = (gp_triangle){{v[0], v[1], v[2]}};
        mesh->triangles[mesh->triangle_count++] = (gp_triangle){{v[0], v[2], v[3]}};
        return GPYR_OK;
    }
    const int least = (side & 1) << side / 2;
    uint32_t centre = 0;
    GP_TRY(get_vertex(context, job, TAGS * voxel + CENTRE + side, voxel, least,
                      least | (7 ^ (1 << side / 2)), &centre));
    for (int k = 0; k < round.count; k++) {
        mesh->triangles[mesh->triangle_count++] =
            (gp_triangle){{centre, v[k], v[(k + 1) % round.count]}};
    }
    return GPYR_OK;
}

static gpyr_label label_of(const mesher *job, const gpyr_image *labels, int64_t voxel) {
    const int64_t *stride = job->voxels.stride;
    const int64_t *shape = labels->layout.shape;
    const int64_t row = (voxel / stride[2] - 1) * shape[1] + voxel % stride[2] / stride[1] - 1;
    return gp_integer_get(labels->layout.type, labels->samples,
                          row * shape[2] + voxel % stride[1] - 1);
}

static gpyr_status add_surfels(gpyr_context *context, mesher *job, const gpyr_image *labels,
                               int64_t total) {
    gp_mesh *mesh = job->mesh;
    uint32_t region = 0;
    for (int64_t k = 0; k < total; k++) {
        if (k % BETWEEN_REPORTS == 0) {
            GP_TRY(gp_progress(context, "making triangles", k, total));
        }
        const int64_t voxel = job->surfels[k] / 8;
        if (job->voxels.regions[voxel] != region) {
            region = job->voxels.regions[voxel];
            mesh->parts[mesh->part_count++] = (gp_mesh_part){
                region, label_of(job, labels, voxel), mesh->vertex_count, mesh->triangle_count};
            gp_table_free(&job->known);
        }
        GP_TRY(add_surfel(context, job, voxel, (int)(job->surfels[k] % 8)));
    }
    mesh->parts[mesh->part_count] = (gp_mesh_part){0, 0, mesh->vertex_count, mesh->triangle_count};
    return GPYR_OK;
}

static gpyr_status run(gpyr_context *context, mesher *job, const gpyr_image *labels,
                       int64_t regions) {
    job->next = gp_alloc_zeroed(context, regions + 1, sizeof *job->next);
    GP_TRY(job->next ? sort_surfels(context, job) : GPYR_ERROR_MEMORY);
    int64_t total = 0;
    int64_t parts = 0;
    for (int64_t region = 1; region <= regions; region++) {
        const int64_t count = job->next[region];
        job->next[region] = total;
        total += count;
        parts += count > 0;
    }
    job->mesh->signed_labels = gp_type_is_signed(labels->layout.type);
    job->mesh->parts = gp_alloc(context, parts + 1, sizeof *job->mesh->parts);
    job->surfels = job->mesh->parts ? gp_alloc(context, total, sizeof *job->surfels) : NULL;
    GP_TRY(job->surfels ? sort_surfels(context, job) : GPYR_ERROR_MEMORY);
    return add_surfels(context, job, labels, total);
}

gpyr_status gp_mesh_build(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          const uint64_t *chosen, gp_mesh *mesh) {
    gpyr_image *labels = NULL;
    GP_TRY(gpyr_pyramid_draw(context, pyramid, level, &labels));
    mesher job = {.mesh = mesh, .chosen = chosen};
    gpyr_status status = gp_voxels_read(context, pyramid, level, &job.voxels);
    if (status == GPYR_OK) {
        status = run(context, &job, labels, gpyr_pyramid_region_count(pyramid, level));
    }
    gpyr_image_free(labels);
    gp_free(job.voxels.regions);
    gp_free(job.next);
    gp_free(job.surfels);
    gp_table_free(&job.known);
    return status;
}

void gp_mesh_release(gp_mesh *mesh) {
    gp_free(mesh->parts);
    gp_free(mesh->vertices);
    gp_free(mesh->triangles);
}
