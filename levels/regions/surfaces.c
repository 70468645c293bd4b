/* The vertices of 3D surfaces. A closed surface of F squares has 2F edges, so its Euler
 * characteristic is V - F.
 *
 * Eight voxels lie around a pointel, with twelve walls between them; bit a of a voxel's number is
 * set if it is on the positive side along axis a. A wall has two *sides*, each named 8 * axis +
 * voxel. The sides that follow one another around the pointel's linels make one vertex of one
 * surface, so a pointel may hold several. */
#include "levels/regions/borders.h"

enum { VOXELS = 8, WALLS = 12, SIDES = 24 };

typedef struct counting {
    int64_t back[WALLS]; /* from the pointel to each wall's least corner */
    _Atomic uint32_t
        vertices[1 << WALLS]; /* by set of walls, a side of each vertex; 0 until needed */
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

uint32_t gp_find_vertices(unsigned walls) {
    uint32_t forest[SIDES];
    for (uint32_t side = 0; side < SIDES; side++) {
        forest[side] = side;
    }
    uint32_t firsts = 0;
    for (int side = 0; side < SIDES; side++) {
        const int axis = side / VOXELS;
        if (walls >> wall_of(axis, side % VOXELS) & 1) {
            firsts |= 1U << side;
            for (int turn = 1; turn <= 2; turn++) {
                const int next = next_side(walls, axis, side % VOXELS, (axis + turn) % 3);
                gp_forest_join(forest, (uint32_t)side, (uint32_t)next);
            }
        }
    }
    for (uint32_t side = 0; side < SIDES; side++) {
        firsts &= ~((uint32_t)(forest[side] != side) << side);
    }
    return firsts;
}

static void count_at(const gp_borders *borders, counting *job, int64_t pointel) {
    unsigned walls = 0;
    for (int wall = 0; wall < WALLS; wall++) {
        walls |= ((unsigned)borders->matrix[pointel - job->back[wall]] >> (wall / 4) & 1U) << wall;
    }
    uint32_t sides = job->vertices[walls];
    if (!sides) {
        job->vertices[walls] = sides = gp_find_vertices(walls);
    }
    for (; sides; sides &= sides - 1) {
        const int axis = __builtin_ctz(sides) / VOXELS;
        const int voxel = __builtin_ctz(sides) % VOXELS;
        const int64_t corner = pointel - job->back[wall_of(axis, voxel)];
        const int64_t contact = borders->contact[gp_facet_number(borders, corner, axis)];
        const uint32_t region =
            borders->region[corner - (voxel >> axis & 1 ? 0 : borders->lattice->stride[axis])];
        const bool side = region == borders->contacts[contact].region[1];
        __atomic_fetch_add(&borders->vertices[2 * contact + side], 1, __ATOMIC_RELAXED);
    }
}

static void count_piece(const gp_borders *borders, void *user, int64_t begin, int64_t end) {
    counting *job = user;
    for (int64_t block = begin; block < end; block += GP_MASK_WIDTH) {
        uint64_t touched = 0;
        for (int wall = 0; wall < WALLS; wall++) {
            touched |= gp_mask(borders->matrix + block - job->back[wall],
                               (uint8_t)(GP_FACET << (wall / 4)));
        }
        for (touched &= gp_first_bits(end - block); touched; touched &= touched - 1) {
            count_at(borders, job, block + __builtin_ctzll(touched));
        }
    }
}

gpyr_status gp_borders_count_vertices(gpyr_context *context, gp_borders *borders) {
    borders->vertices = gp_alloc_zeroed(context, 2 * borders->contact_count, sizeof(int64_t));
    if (!borders->vertices) {
        return GPYR_ERROR_MEMORY;
    }
    counting job = {0};
    const int64_t *stride = borders->lattice->stride;
    for (int wall = 0; wall < WALLS; wall++) {
        job.back[wall] = (wall & 1 ? 0 : stride[(wall / 4 + 1) % 3]) +
                         (wall & 2 ? 0 : stride[(wall / 4 + 2) % 3]);
    }
    return gp_borders_share(context, borders, "measuring surfaces", count_piece, &job);
}
