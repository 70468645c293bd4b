/* Triangles from surfels, region by region.
 *
 * Each region gets a closed manifold surface of its own. A pointel has one vertex for each sheet
 * (sheets.h), which parts the surface where it touches itself. A pinched linel would still be one
 * edge of four triangles, so each passage along it gets its own midpoint, and the surfels there
 * become fans about their centres.
 *
 * Threads make the meshes of a few regions each, and those are put end to end. */
#include "gmap/clones.h"
#include "gmap/round.h"
#include "levels/mesh/mesh.h"
#include "levels/mesh/sheets.h"

/* A vertex is known by a pointel or voxel and a tag: its sheet or, for a midpoint, which edge of
 * the voxel. */
enum { MIDPOINT = GP_SHEETS, TAGS = MIDPOINT + 24, BETWEEN_REPORTS = 1 << 20 };

enum { SURFELS_A_PIECE = 1 << 16, MESHERS = 32, BLOCK = 64 };

/* The chosen regions' surfels. */
typedef struct listing {
    const gpyr_pyramid *pyramid;
    int level;
    const uint64_t *chosen;
    gp_voxels voxels;
    int64_t *next;    /* by region: where in `surfels` its next one goes, and at last its end */
    int64_t *surfels; /* 8 * voxel + 2 * axis + (1 on the positive side), region after region */
} listing;

/* The vertex that a region has at a pointel where it has one sheet. */
typedef struct memo {
    int64_t pointel;
    uint32_t region, vertex;
} memo;

typedef struct mesher {
    const listing *all;
    const gp_voxels *voxels;
    int64_t begin, end; /* its surfels */
    gpyr_mesh mesh;
    int64_t corner[3]; /* the position of the voxel in hand */
    /* By the low bits of a pointel. A region's voxels come in scan order, so a pointel is done with
     * before one that is more than a slice further on takes its place. */
    memo *memos;
    int64_t mask;
} mesher;

/* Of some voxels, the sides that have surfels, as bits; false if none has. The loop is vectorised.
 */
static inline bool find_sides(const gp_voxels *voxels, int64_t first, int64_t count,
                              uint8_t *restrict sides) {
    const uint32_t *at = voxels->regions + first;
    const int64_t y = voxels->stride[1], z = voxels->stride[2];
    uint8_t any = 0;
#pragma omp simd reduction(| : any)
    for (int64_t i = 0; i < count; i++) {
        const uint32_t own = at[i];
        sides[i] = (uint8_t)((at[i - 1] != own ? 1U : 0) | (at[i + 1] != own ? 2U : 0) |
                             (at[i - y] != own ? 4U : 0) | (at[i + y] != own ? 8U : 0) |
                             (at[i - z] != own ? 16U : 0) | (at[i + z] != own ? 32U : 0));
        any |= sides[i];
    }
    return any;
}

/* Counts each chosen region's surfels or, once there is room for them, lists them. */
GP_CLONED static gpyr_status sort_surfels(gpyr_context *context, const listing *job) {
    const int64_t z = job->voxels.stride[2], end = job->voxels.count - z;
    for (int64_t block = z; block < end; block += BLOCK) {
        if ((block - z) % BETWEEN_REPORTS == 0) {
            GP_TRY(gp_progress(context, "listing surfels", block, end));
        }
        uint8_t sides[BLOCK], bordering[BLOCK];
        const int count = (int)gp_min(end - block, BLOCK);
        const bool any = find_sides(&job->voxels, block, count, sides);
        int found = 0;
        for (int i = 0; any && i < count; i++) {
            bordering[found] = (uint8_t)i;
            found += sides[i] != 0;
        }
        for (int k = 0; k < found; k++) {
            const int64_t voxel = block + bordering[k];
            const uint32_t region = job->voxels.regions[voxel];
            unsigned own = gp_bits_has(job->chosen, region) ? sides[voxel - block] : 0;
            int64_t next = job->next[region];
            job->next[region] += gp_popcount(own);
            for (; job->surfels && own; own &= own - 1) {
                job->surfels[next++] = 8 * voxel + __builtin_ctz(own);
            }
        }
    }
    return GPYR_OK;
}

/* A corner of a voxel has bit a set if it is on the positive side along axis a. */
static int64_t pointel_of(const mesher *job, int64_t voxel, int corner) {
    return voxel - job->voxels->octant[7 ^ corner];
}

/* Midway between two corners of the voxel in hand. */
static gp_mesh_vertex midway(const mesher *job, int from, int to) {
    gp_mesh_vertex at;
    for (int axis = 0; axis < 3; axis++) {
        at.steps[axis] = (uint32_t)(2 * job->corner[axis] + (from >> axis & 1) + (to >> axis & 1));
    }
    return at;
}

/* Finds or makes the vertex at a corner of the surfel across an axis. */
static inline gpyr_status get_corner(gpyr_context *context, mesher *job, int64_t voxel, int corner,
                                     int axis, uint32_t *vertex) {
    const int64_t pointel = pointel_of(job, voxel, corner);
    const uint32_t region = job->voxels->regions[voxel];
    memo *known = &job->memos[pointel & job->mask];
    if (known->pointel == pointel && known->region == region) {
        *vertex = known->vertex;
        return GPYR_OK;
    }
    const gp_mesh_vertex at = midway(job, corner, corner);
    if (gp_has_several_sheets(job->voxels, pointel, 7 ^ corner)) {
        const int sheet = gp_sheet_of(job->voxels, pointel, 7 ^ corner, axis);
        return gp_mesh_keyed_point(context, &job->mesh, TAGS * pointel + sheet, at, vertex);
    }
    GP_TRY(gp_mesh_new_point(context, &job->mesh, at, vertex));
    *known = (memo){pointel, region, *vertex};
    return GPYR_OK;
}

/* A quick test: whether two voxels of a region lie diagonally about an edge of a surfel. The steps
 * lead across the surfel, and across that edge. */
static inline bool may_be_pinched(const uint32_t *at, int64_t across, int64_t beside) {
    const uint32_t diagonal = at[across + beside];
    return ((*at == diagonal) & (*at != at[beside])) |
           ((at[across] == at[beside]) & (at[across] != diagonal));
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
    const int64_t *stride = job->voxels->stride;
    const int64_t u = stride[first >> 1], v = stride[second >> 1], besides[4] = {-v, u, v, -u};
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        const int from = corners[k];
        const int to = corners[k + 1];
        GP_TRY(get_corner(context, job, voxel, from, axis, &round->vertices[round->count++]));
        const int along = (from ^ to) >> 1;
        if (may_be_pinched(job->voxels->regions + voxel, side & 1 ? stride[axis] : -stride[axis],
                           besides[k]) &&
            gp_is_pinched(job->voxels, pointel_of(job, voxel, from & to), along)) {
            GP_TRY(gp_mesh_keyed_point(context, &job->mesh,
                                       TAGS * voxel + MIDPOINT + 3 * (from & to) + along,
                                       midway(job, from, to), &round->vertices[round->count++]));
        }
    }
    return GPYR_OK;
}

/* Both regions of a surfel cut it along the same diagonal, or into the same fan. */
static gpyr_status add_surfel(gpyr_context *context, mesher *job, int64_t voxel, int side) {
    gpyr_mesh *mesh = &job->mesh;
    outline round = {0};
    GP_TRY(trace(context, job, voxel, side, &round));
    const int64_t stride = job->voxels->stride[side / 2];
    const uint32_t across = job->voxels->regions[side & 1 ? voxel + stride : voxel - stride];
    const uint32_t *v = round.vertices;
    if (round.count == 4) {
        GP_TRY(gp_mesh_add_triangle(context, mesh, v, across));
        return gp_mesh_add_triangle(context, mesh, (uint32_t[]){v[0], v[2], v[3]}, across);
    }
    const int least = (side & 1) << side / 2;
    uint32_t centre = 0;
    GP_TRY(gp_mesh_new_point(context, mesh, midway(job, least, least | (7 ^ (1 << side / 2))),
                             &centre));
    for (int k = 0; k < round.count; k++) {
        const uint32_t corners[] = {centre, v[k], v[(k + 1) % round.count]};
        GP_TRY(gp_mesh_add_triangle(context, mesh, corners, across));
    }
    return GPYR_OK;
}

static gpyr_status add_surfels(gpyr_context *context, mesher *job) {
    const listing *all = job->all;
    const int64_t *stride = job->voxels->stride;
    uint32_t region = 0;
    for (int64_t k = job->begin, row = 0; k < job->end; k++) {
        const int64_t voxel = all->surfels[k] >> 3;
        if (job->voxels->regions[voxel] != region) {
            region = job->voxels->regions[voxel];
            GP_TRY(gp_mesh_open_part(context, &job->mesh, region,
                                     gp_region_label(all->pyramid, all->level, region)));
        }
        if (voxel < row || voxel >= row + stride[1]) {
            row = voxel - voxel % stride[1];
            job->corner[1] = voxel % stride[2] / stride[1] - 1;
            job->corner[2] = voxel / stride[2] - 1;
        }
        job->corner[0] = voxel - row - 1;
        GP_TRY(add_surfel(context, job, voxel, (int)(all->surfels[k] & 7)));
    }
    return GPYR_OK;
}

static gpyr_status run_mesher(gpyr_context *context, void *meshers, int64_t index, int64_t next) {
    (void)next;
    mesher job = ((mesher *)meshers)[index];
    job.memos = job.memos ? job.memos : gp_alloc_zeroed(context, job.mask + 1, sizeof(memo));
    const gpyr_status status = job.memos ? add_surfels(context, &job) : GPYR_ERROR_MEMORY;
    ((mesher *)meshers)[index] = job;
    return status;
}

/* In each round, every mesher takes whole regions until it has enough surfels. */
static gpyr_status run_rounds(gpyr_context *context, const listing *all, mesher *meshers, int count,
                              gpyr_mesh *mesh) {
    const int64_t total = all->next[gpyr_pyramid_region_count(all->pyramid, all->level)];
    gpyr_mesh *made[MESHERS];
    for (int64_t done = 0; done < total;) {
        GP_TRY(gp_progress(context, "making triangles", done, total));
        int busy = 0;
        for (; busy < count && done < total; done = meshers[busy++].end) {
            const int64_t last = all->surfels[gp_min(done + SURFELS_A_PIECE, total) - 1];
            made[busy] = &meshers[busy].mesh;
            meshers[busy].begin = done;
            meshers[busy].end = all->next[all->voxels.regions[last >> 3]];
        }
        GP_TRY(gp_parallel_quietly(context, busy, run_mesher, meshers));
        GP_TRY(gp_mesh_take(context, mesh, made, busy));
    }
    return GPYR_OK;
}

static gpyr_status make_triangles(gpyr_context *context, const listing *all, gpyr_mesh *mesh) {
    mesher meshers[MESHERS];
    mesher model = {all, &all->voxels, .mesh = {.unit = mesh->unit, .sided = mesh->sided}};
    while (model.mask <= all->voxels.stride[2] + all->voxels.stride[1]) {
        model.mask = 2 * model.mask + 1;
    }
    const int count = (int)gp_min(MESHERS, (int64_t)3 * gp_threads(context));
    for (int k = 0; k < count; k++) {
        meshers[k] = model;
    }
    const gpyr_status status = run_rounds(context, all, meshers, count, mesh);
    for (int k = 0; k < count; k++) {
        gp_mesh_release(&meshers[k].mesh);
        gp_free(meshers[k].memos);
    }
    return status;
}

static gpyr_status list_surfels(gpyr_context *context, listing *job) {
    GP_TRY(gp_voxels_read(context, job->pyramid, job->level, &job->voxels));
    const int64_t regions = gpyr_pyramid_region_count(job->pyramid, job->level);
    job->next = gp_alloc_zeroed(context, regions + 1, sizeof *job->next);
    GP_TRY(job->next ? sort_surfels(context, job) : GPYR_ERROR_MEMORY);
    int64_t total = 0;
    for (int64_t region = 1; region <= regions; region++) {
        const int64_t count = job->next[region];
        job->next[region] = total;
        total += count;
    }
    job->surfels = gp_alloc(context, total, sizeof *job->surfels);
    return job->surfels ? sort_surfels(context, job) : GPYR_ERROR_MEMORY;
}

gpyr_status gp_mesh_staircase(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              const uint64_t *chosen, gpyr_mesh *mesh) {
    listing job = {.pyramid = pyramid, .level = level, .chosen = chosen};
    mesh->unit = 2;
    gpyr_status status = list_surfels(context, &job);
    if (status == GPYR_OK) {
        status = make_triangles(context, &job, mesh);
    }
    gp_free(job.voxels.regions);
    gp_free(job.next);
    gp_free(job.surfels);
    return status;
}
