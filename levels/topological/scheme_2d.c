/* The 2D topological scheme. The top level is extracted by precodes and stored; those below it
 * are computed from the boundary matrix.
 *
 * Whether a pointel is a vertex of a level depends on its own four linels alone, so one pass
 * marks them all. The exception is a closed curve without a junction, which must keep one
 * vertex: it is the outer border of a region, and is found from that region's first pixel. */
#include "levels/plane/plane.h"
#include "levels/scene/store.h"
#include "levels/topological/topological.h"

enum { POINTELS_A_PIECE = 1 << 17, REGIONS_A_PIECE = 1 << 13 };

/* The bits of the levels up to `top_level`. */
static uint8_t bits_up_to(int top_level) {
    return (uint8_t)((top_level >= 2 ? GP_RIDGE : 0) | (top_level >= 3 ? GP_NODE : 0));
}

typedef struct marking {
    const gp_scene *scene;
    uint8_t bits;
    int64_t grain;
    int64_t parity;   /* of the pieces to do */
    int64_t degrees;  /* of the vertices of level 2 */
    uint8_t *is_loop; /* by region: its outer border has no junction */
} marking;

/* The degree of a pointel if it is a vertex of level 2, and else 0. */
static inline uint8_t level_2_degree(uint8_t here, uint8_t west, uint8_t north) {
    const uint8_t across = (uint8_t)((here >> 1 & 1) + (west >> 1 & 1));
    const uint8_t along = (uint8_t)((here & 1) + (north & 1));
    return ((across != 0) & (along != 0)) ? (uint8_t)(across + along) : 0;
}

static inline uint8_t bits_of_degree(uint8_t degree) {
    return (uint8_t)((degree > 0 ? GP_RIDGE : 0) | (degree > 2 ? GP_NODE : 0));
}

/* Finds the bits of up to 32 pointels, and the sum of their degrees. The loop is vectorised. */
static inline int find_bits(const uint8_t *bytes, int64_t stride, int64_t count, uint8_t bits,
                            uint8_t *restrict found) {
    uint8_t degrees = 0;
#pragma omp simd reduction(+ : degrees)
    for (int64_t i = 0; i < count; i++) {
        const uint8_t degree = level_2_degree(bytes[i], bytes[i - 1], bytes[i - stride]);
        found[i] = (bytes[i] & (GP_EAST_LINEL | GP_SOUTH_LINEL)) | (bits_of_degree(degree) & bits);
        degrees += degree;
    }
    return degrees;
}

/* A piece reads the end of the one before, so only every other piece is written at a time. */
GP_CLONED static gpyr_status mark_piece(gpyr_context *context, void *user, int64_t begin,
                                        int64_t end) {
    (void)context;
    marking *job = user;
    if (begin / job->grain % 2 != job->parity) {
        return GPYR_OK;
    }
    uint8_t *boundary = job->scene->boundary;
    const int64_t stride = job->scene->frame.lattice->stride[1];
    const uint8_t bits = job->bits;
    int64_t degrees = 0;
    uint8_t found[1024];
    for (int64_t start = begin; start < end; start += (int64_t)sizeof found) {
        const int64_t count = gp_min(end - start, sizeof found);
        for (int64_t i = 0; i < count; i += 32) {
            degrees +=
                find_bits(boundary + start + i, stride, gp_min(count - i, 32), bits, found + i);
        }
        memcpy(boundary + start, found, (size_t)count);
    }
    __atomic_fetch_add(&job->degrees, degrees, __ATOMIC_RELAXED);
    return GPYR_OK;
}

static bool has_no_junction(const gp_scene *scene, int64_t region) {
    const int64_t stride = scene->frame.lattice->stride[1];
    const int64_t start = gp_first_pointel(scene, region);
    int64_t pointel = start;
    int direction = GP_NORTH;
    do {
        const unsigned precode = gp_precode(scene->boundary, stride, pointel);
        if (gp_precode_degree(precode) > 2) {
            return false;
        }
        direction = gp_way_on(precode, direction);
        pointel += gp_stride_towards(stride, direction);
    } while (pointel != start);
    return true;
}

static gpyr_status find_loops(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const marking *job = user;
    for (int64_t region = begin + 1; region <= end; region++) {
        job->is_loop[region - 1] = has_no_junction(job->scene, region);
    }
    return GPYR_OK;
}

static gpyr_status mark_loops(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const marking *job = user;
    for (int64_t region = begin + 1; region <= end; region++) {
        if (job->is_loop[region - 1]) {
            job->scene->boundary[gp_first_pointel(job->scene, region)] |= GP_NODE;
        }
    }
    return GPYR_OK;
}

static gpyr_status mark_closed_curves(gpyr_context *context, marking *job) {
    const int64_t regions = job->scene->region_count;
    job->is_loop = gp_alloc(context, regions, 1);
    if (!job->is_loop) {
        return GPYR_ERROR_MEMORY;
    }
    gpyr_status status =
        gp_parallel(context, "finding closed curves", regions, REGIONS_A_PIECE, find_loops, job);
    if (status == GPYR_OK) {
        status = gp_parallel(context, "marking closed curves", regions, REGIONS_A_PIECE, mark_loops,
                             job);
    }
    gp_free(job->is_loop);
    return status;
}

/* Replaces all but the GP_FACET bits by those of the levels up to `top_level`. */
static gpyr_status mark_vertices(gpyr_context *context, gp_scene *scene, int top_level,
                                 int64_t *straight_darts) {
    const gp_lattice *lattice = scene->frame.lattice;
    marking job = {.scene = scene,
                   .bits = bits_up_to(top_level),
                   .grain = gp_max(POINTELS_A_PIECE, lattice->stride[1])};
    for (; job.parity < 2; job.parity++) {
        GP_TRY(gp_parallel(context, "finding vertices", lattice->pointels, job.grain, mark_piece,
                           &job));
    }
    *straight_darts = 2 * job.degrees;
    return top_level == 3 ? mark_closed_curves(context, &job) : GPYR_OK;
}

static gpyr_status add_levels(gpyr_context *context, gpyr_pyramid *pyramid, int top_level) {
    if (top_level == 1) {
        return gp_plane_add_level(context, pyramid, "linel", 0);
    }
    int64_t straight_darts = 0;
    GP_TRY(mark_vertices(context, gp_scene_of(pyramid), top_level, &straight_darts));
    GP_TRY(gp_scene_add_level(context, pyramid, "linel", 0));
    if (top_level == 2) {
        return gp_plane_add_level(context, pyramid, "straight", GP_RIDGE);
    }
    GP_TRY(gp_scene_add_level(context, pyramid, "straight", straight_darts));
    return gp_plane_add_level(context, pyramid, "topological", GP_NODE);
}

gpyr_status gp_topological_2d_build(gpyr_context *context, const gpyr_image *image, int top_level,
                                    gpyr_pyramid **pyramid) {
    gpyr_pyramid *made = NULL;
    GP_TRY(gp_scene_pyramid(context, image, &gp_topological_2d, sizeof(gp_scene), &made));
    return gp_hand_over(add_levels(context, made, top_level), made, pyramid);
}

/* Marks a copy of the matrix afresh, and compares. */
static gpyr_status compare_marks(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 gp_scene *copy) {
    const uint8_t *boundary = gp_scene_of(pyramid)->boundary;
    const gp_lattice *lattice = copy->frame.lattice;
    int64_t straight_darts = 0;
    memcpy(copy->boundary, boundary, (size_t)lattice->pointels);
    GP_TRY(mark_vertices(context, copy, pyramid->count - 1, &straight_darts));
    if (memcmp(copy->boundary, boundary, (size_t)lattice->pointels) != 0) {
        int64_t pointel = 0;
        while (copy->boundary[pointel] == boundary[pointel]) {
            pointel++;
        }
        return GP_FAIL(context, GPYR_ERROR_INVALID,
                       "pointel (%" PRId64 ", %" PRId64 ") is not a vertex of the right levels",
                       pointel % lattice->stride[1], pointel / lattice->stride[1]);
    }
    if (pyramid->count > 2 && pyramid->levels[2].map->count != straight_darts) {
        return GP_FAIL(context, GPYR_ERROR_INVALID,
                       "level 2 has %" PRId64 " darts, but its vertices have %" PRId64,
                       pyramid->levels[2].map->count, straight_darts);
    }
    return GPYR_OK;
}

static gpyr_status check_source(gpyr_context *context, const gpyr_pyramid *pyramid) {
    gp_scene copy = *gp_scene_of(pyramid);
    GP_TRY(gp_scene_check(context, &copy));
    copy.boundary = gp_boundary_create(context, copy.frame.lattice);
    const gpyr_status status =
        copy.boundary ? compare_marks(context, pyramid, &copy) : GPYR_ERROR_MEMORY;
    gp_boundary_free(copy.frame.lattice, copy.boundary);
    return status;
}

static gpyr_status check(gpyr_context *context, const gpyr_pyramid *pyramid) {
    static const uint8_t vertex_bits[] = {0, 0, GP_RIDGE, GP_NODE};
    const int top = pyramid->count - 1;
    GP_TRY(gp_plane_check_vertices(context, pyramid, top, vertex_bits[top]));
    GP_TRY(gp_plane_check_tree(context, pyramid, top));
    return gp_scene_check_drawing(context, pyramid, top);
}

static const gp_geometry geometry = {GP_SCENE_GEOMETRY, .kind = GP_SCHEME_TOPOLOGICAL,
                                     .draw = gp_plane_draw, .edge_path = gp_plane_edge_path};

const gp_scheme gp_topological_2d = {.name = "topological",
                                     .fixed_levels = true,
                                     .release = gp_scene_free,
                                     .check_source = check_source,
                                     .check = check,
                                     .find_patterns = gp_scene_patterns,
                                     .count_cells = gp_plane_count_cells,
                                     .save = gp_scene_save,
                                     .geometry = &geometry};
