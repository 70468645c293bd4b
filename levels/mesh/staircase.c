/* Triangles from surfels, region by region.
 *
 * Each region gets a closed manifold surface of its own. A pointel has one vertex for each sheet
 * (sheets.h), which parts the surface where it touches itself. A pinched linel would still be one
 * edge of four triangles, so each passage along it gets its own midpoint, and the surfels there
 * become fans about their centres. */
#include "levels/mesh/mesh.h"
#include "levels/mesh/sheets.h"

/* A vertex is known by a pointel or voxel and a tag: its sheet; or for a midpoint, which edge of
 * the voxel; or for a centre, which side. */
enum { MIDPOINT = GP_SHEETS, CENTRE = MIDPOINT + 24, TAGS = CENTRE + 6, BETWEEN_REPORTS = 1 << 16 };

typedef struct mesher {
    gpyr_mesh *mesh;
    const uint64_t *chosen;
    gp_voxels voxels;
    int64_t *next;     /* by region: where in `surfels` its next one goes */
    int64_t *surfels;  /* 8 * voxel + 2 * axis + (1 on the positive side), region after region */
    int64_t corner[3]; /* the position of the voxel in hand */
    /* Surfels come slice by slice, so only two planes of vertices can be met again: the even one
     * and the odd one. Tables that small stay in the cache. */
    gp_table planes[2];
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
static gpyr_status get_vertex(gpyr_context *context, mesher *job, int64_t key, int from, int to,
                              uint32_t *vertex) {
    gp_mesh_vertex at;
    for (int axis = 0; axis < 3; axis++) {
        at.steps[axis] = (uint32_t)(2 * job->corner[axis] + (from >> axis & 1) + (to >> axis & 1));
    }
    return gp_mesh_point_among(context, job->mesh, &job->planes[at.steps[2] / 2 % 2], key, at,
                               vertex);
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
                          TAGS * pointel + gp_sheet_of(&job->voxels, pointel, 7 ^ from, axis), from,
                          from, &round->vertices[round->count++]));
        const int along = __builtin_ctz((unsigned)(from ^ to));
        if (gp_is_pinched(&job->voxels, pointel_of(job, voxel, from & to), along)) {
            GP_TRY(get_vertex(context, job, TAGS * voxel + MIDPOINT + 3 * (from & to) + along, from,
                              to, &round->vertices[round->count++]));
        }
    }
    return GPYR_OK;
}

/* Both regions of a surfel cut it along the same diagonal, or into the same fan. */
static gpyr_status add_surfel(gpyr_context *context, mesher *job, int64_t voxel, int side) {
    gpyr_mesh *mesh = job->mesh;
    outline round = {0};
    GP_TRY(trace(context, job, voxel, side, &round));
    const int64_t stride = job->voxels.stride[side / 2];
    const uint32_t across = job->voxels.regions[side & 1 ? voxel + stride : voxel - stride];
    const uint32_t *v = round.vertices;
    if (round.count == 4) {
        GP_TRY(gp_mesh_add_triangle(context, mesh, v, across));
        return gp_mesh_add_triangle(context, mesh, (uint32_t[]){v[0], v[2], v[3]}, across);
    }
    const int least = (side & 1) << side / 2;
    uint32_t centre = 0;
    GP_TRY(get_vertex(context, job, TAGS * voxel + CENTRE + side, least,
                      least | (7 ^ (1 << side / 2)), &centre));
    for (int k = 0; k < round.count; k++) {
        const uint32_t corners[] = {centre, v[k], v[(k + 1) % round.count]};
        GP_TRY(gp_mesh_add_triangle(context, mesh, corners, across));
    }
    return GPYR_OK;
}

static gpyr_status add_surfels(gpyr_context *context, mesher *job, const gpyr_pyramid *pyramid,
                               int level, int64_t total) {
    const int64_t *stride = job->voxels.stride;
    uint32_t region = 0;
    for (int64_t k = 0; k < total; k++) {
        if (k % BETWEEN_REPORTS == 0) {
            GP_TRY(gp_progress(context, "making triangles", k, total));
        }
        const int64_t voxel = job->surfels[k] / 8;
        const int64_t slice = voxel / stride[2] - 1;
        if (job->voxels.regions[voxel] != region || slice != job->corner[2]) {
            gp_table_free(&job->planes[job->corner[2] % 2]);
        }
        if (job->voxels.regions[voxel] != region) {
            gp_table_free(&job->planes[1 - job->corner[2] % 2]);
            region = job->voxels.regions[voxel];
            GP_TRY(gp_mesh_open_part(context, job->mesh, region,
                                     gp_region_label(pyramid, level, region)));
        }
        job->corner[0] = voxel % stride[1] - 1;
        job->corner[1] = voxel % stride[2] / stride[1] - 1;
        job->corner[2] = slice;
        GP_TRY(add_surfel(context, job, voxel, (int)(job->surfels[k] % 8)));
    }
    return GPYR_OK;
}

static gpyr_status run(gpyr_context *context, mesher *job, const gpyr_pyramid *pyramid, int level) {
    GP_TRY(gp_voxels_read(context, pyramid, level, &job->voxels));
    const int64_t regions = gpyr_pyramid_region_count(pyramid, level);
    job->next = gp_alloc_zeroed(context, regions + 1, sizeof *job->next);
    GP_TRY(job->next ? sort_surfels(context, job) : GPYR_ERROR_MEMORY);
    int64_t total = 0;
    for (int64_t region = 1; region <= regions; region++) {
        const int64_t count = job->next[region];
        job->next[region] = total;
        total += count;
    }
    job->surfels = gp_alloc(context, total, sizeof *job->surfels);
    GP_TRY(job->surfels ? sort_surfels(context, job) : GPYR_ERROR_MEMORY);
    return add_surfels(context, job, pyramid, level, total);
}

gpyr_status gp_mesh_staircase(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              const uint64_t *chosen, gpyr_mesh *mesh) {
    mesher job = {.mesh = mesh, .chosen = chosen};
    mesh->unit = 2;
    const gpyr_status status = run(context, &job, pyramid, level);
    gp_free(job.voxels.regions);
    gp_free(job.next);
    gp_free(job.surfels);
    gp_table_free(&job.planes[0]);
    gp_table_free(&job.planes[1]);
    return status;
}
