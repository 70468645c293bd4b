/* The curvature of 3D surfaces, in right angles. A vertex with k squares has 4 - k, and the sum
 * over a closed surface is four times its Euler characteristic. Only a pointel with walls across
 * all three axes can have any.
 *
 * Eight voxels lie around a pointel, with twelve walls between them; bit a of a voxel's number is
 * set if it is on the positive side along axis a. A wall has two *sides*, each named 8 * axis +
 * voxel. The sides that follow one another around the pointel's linels make one vertex of one
 * surface, so a pointel may hold several. */
#include "levels/regions/borders.h"

enum { VOXELS = 8, WALLS = 12, SIDES = 24 };

typedef struct counting {
    const gp_borders *borders;
    int64_t back[WALLS];                   /* from the pointel to each wall's least corner */
    _Atomic uint64_t vertices[1 << WALLS]; /* by set of walls; 0 until needed */
} counting;

static int wall_of(int axis, int voxel) {
    return 4 * axis + (((voxel | voxel << 3) >> (axis + 1)) & 3);
}

/* The next side around a linel, turning through the voxel towards the wall across `toward`. */
static int next_side(unsigned walls, int axis, int voxel, int toward) {
    while (!(walls >> wall_of(toward, voxel) & 1)) {
        voxel ^= 1 << toward;
        const int crossed = toward;
        toward = axis;
        axis = crossed;
    }
    return VOXELS * toward + voxel;
}

/* A side of each vertex in the low 24 bits. Above them, four bits for each in turn: its squares. */
static uint64_t describe_vertices(unsigned walls) {
    uint32_t forest[SIDES];
    for (uint32_t side = 0; side < SIDES; side++) {
        forest[side] = side;
    }
    uint32_t present = 0;
    for (int side = 0; side < SIDES; side++) {
        const int axis = side / VOXELS;
        if (walls >> wall_of(axis, side % VOXELS) & 1) {
            present |= 1U << side;
            for (int turn = 1; turn <= 2; turn++) {
                const int next = next_side(walls, axis, side % VOXELS, (axis + turn) % 3);
                gp_forest_join(forest, (uint32_t)side, (uint32_t)next);
            }
        }
    }
    uint8_t squares[SIDES] = {0};
    for (; present; present &= present - 1) {
        squares[gp_forest_find(forest, (uint32_t)__builtin_ctz(present))]++;
    }
    uint64_t vertices = 0;
    for (int side = 0, shift = SIDES; side < SIDES; side++) {
        if (squares[side] > 0) {
            vertices |= UINT64_C(1) << side | (uint64_t)squares[side] << shift;
            shift += 4;
        }
    }
    return vertices;
}

uint32_t gp_find_vertices(unsigned walls) {
    return (uint32_t)(describe_vertices(walls) % (1U << SIDES));
}

static inline void count_at(const gp_borders *borders, counting *job, int64_t pointel,
                            unsigned walls) {
    uint64_t vertices = job->vertices[walls];
    if (!vertices) {
        job->vertices[walls] = vertices = describe_vertices(walls);
    }
    uint64_t squares = vertices >> SIDES;
    for (uint32_t sides = vertices % (1U << SIDES); sides; sides &= sides - 1, squares >>= 4) {
        const int axis = __builtin_ctz(sides) / VOXELS;
        const int voxel = __builtin_ctz(sides) % VOXELS;
        const int64_t corner = pointel - job->back[wall_of(axis, voxel)];
        const int64_t contact = borders->contact[gp_strip_of(borders, 3, corner, axis)];
        const uint32_t region = gp_region_after(
            borders, 3, corner - (voxel >> axis & 1 ? 0 : borders->lattice->stride[axis]));
        const bool side = region == borders->contacts[contact].region[1];
        __atomic_fetch_add(&borders->curvature[2 * contact + side], 4 - (int64_t)(squares & 15),
                           __ATOMIC_RELAXED);
    }
}

GP_CLONED static gpyr_status count_piece(gpyr_context *context, void *user, int64_t begin,
                                         int64_t end) {
    (void)context;
    counting *job = user;
    const gp_borders borders = *job->borders;
    for (int64_t block = 64 * begin; block < 64 * end; block += 64) {
        uint64_t has[WALLS], across[3] = {0};
        for (int wall = 0; wall < WALLS; wall++) {
            has[wall] = gp_facets_from(&borders, 3, block - job->back[wall], wall / 4);
            across[wall / 4] |= has[wall];
        }
        for (uint64_t left = across[0] & across[1] & across[2]; left; left &= left - 1) {
            const int i = __builtin_ctzll(left);
            uint64_t walls = 0;
            for (int wall = 0; wall < WALLS; wall++) {
                walls |= (has[wall] >> i & 1) << wall;
            }
            count_at(&borders, job, block + i, (unsigned)walls);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_borders_measure_curvature(gpyr_context *context, gp_borders *borders) {
    borders->curvature = gp_alloc_zeroed(context, 2 * borders->contact_count, sizeof(int64_t));
    if (!borders->curvature) {
        return GPYR_ERROR_MEMORY;
    }
    counting job = {.borders = borders};
    const int64_t *stride = borders->lattice->stride;
    for (int wall = 0; wall < WALLS; wall++) {
        job.back[wall] = (wall & 1 ? 0 : stride[(wall / 4 + 1) % 3]) +
                         (wall & 2 ? 0 : stride[(wall / 4 + 2) % 3]);
    }
    return gp_parallel(context, "measuring surfaces", borders->words, GP_WORDS_A_PIECE, count_piece,
                       &job);
}
