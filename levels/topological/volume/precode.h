/* What lies around one pointel of a 3D boundary matrix.
 *
 * A *direction* is 2 * axis, plus 1 if it is negative. A *wing* is a linel that leaves the pointel
 * together with a surfel along it: two darts, one on each side. The id of a grid dart is
 * 48 * pointel + 2 * wing + side. The *precode* has a bit for each of the pointel's 12 surfels. */
#ifndef LEVELS_TOPOLOGICAL_VOLUME_PRECODE_H
#define LEVELS_TOPOLOGICAL_VOLUME_PRECODE_H

#include "levels/scene/mask.h"
#include "levels/scene/scene.h"

#include <string.h>

enum { GP_DIRECTIONS = 6, GP_SURFELS = 12, GP_WINGS = 24, GP_PRECODES = 1 << GP_SURFELS };

/* A byte in each of the eight lanes of a word. */
#define GP_LANES(byte) (UINT64_C(0x0101010101010101) * (byte))

/* The boundary matrix, with what a step in each direction adds to a pointel. */
typedef struct gp_boundary_3d {
    uint8_t *bytes;
    int64_t step[GP_DIRECTIONS];
    int64_t pointels;
} gp_boundary_3d;

static inline gp_boundary_3d gp_boundary_3d_of(const gp_scene *scene) {
    const gp_lattice *lattice = scene->frame.lattice;
    const int64_t y = lattice->stride[1];
    const int64_t z = lattice->stride[2];
    return (gp_boundary_3d){scene->boundary, {1, -1, y, -y, z, -z}, lattice->pointels};
}

typedef struct gp_linel {
    int64_t pointel;
    int direction;
} gp_linel;

/* The same linel, seen from its other end. */
static inline gp_linel gp_linel_reverse(const gp_boundary_3d *matrix, gp_linel linel) {
    return (gp_linel){linel.pointel + matrix->step[linel.direction], linel.direction ^ 1};
}

/* The directions in which linels of level 2 leave a pointel. */
static inline unsigned gp_ridges_at(const gp_boundary_3d *matrix, int64_t pointel) {
    unsigned ridges = 0;
    for (int axis = 0; axis < 3; axis++) {
        const uint8_t *at = matrix->bytes + pointel;
        ridges |= (at[0] >> (3 + axis) & 1U) << (2 * axis);
        ridges |= (at[-matrix->step[2 * axis]] >> (3 + axis) & 1U) << (2 * axis + 1);
    }
    return ridges;
}

/* ---- Wings ---- */

static inline int gp_wing(int linel, int surfel) {
    const int other = surfel / 2 - (surfel > linel);
    return 8 * (linel / 2) + 4 * other + 2 * (linel & 1) + (surfel & 1);
}

/* The four wings of the linel in a direction, turning right-handed about it. */
static inline int gp_ring_wing(int direction, int k) {
    const int u = 2 * ((direction / 2 + 1) % 3);
    const int v = 2 * ((direction / 2 + 2) % 3) + (direction & 1);
    return gp_wing(direction, (k & 1 ? v : u) ^ k >> 1);
}

/* The direction of its linel. */
static inline int gp_wing_linel(int wing) {
    return (wing >> 3 << 1) | (wing >> 1 & 1);
}

/* The direction that, with the linel's, spans its surfel. */
static inline int gp_wing_surfel(int wing) {
    const int other = wing >> 2 & 1;
    return 2 * (other + (other >= wing >> 3)) + (wing & 1);
}

/* The axis across its surfel. */
static inline int gp_wing_normal(int wing) {
    return 3 - gp_wing_linel(wing) / 2 - gp_wing_surfel(wing) / 2;
}

/* The other wing of the same surfel: alpha_1 of the grid. */
static inline int gp_wing_turn(int wing) {
    return gp_wing(gp_wing_surfel(wing), gp_wing_linel(wing));
}

/* The same wing at the other end of its linel: alpha_0. */
static inline int gp_wing_reverse(int wing) {
    return wing ^ 2;
}

/* The side on which the three steps of its dart are right-handed. Every involution of every level
 * joins a right-handed dart to a left-handed one, so a walk need only follow wings. */
static inline int gp_wing_right_side(int wing) {
    return (0x966996 >> wing) & 1;
}

/* As a set: all four wings of the linel in a direction. */
static inline uint32_t gp_wings_towards(int direction) {
    return UINT32_C(0x33) << (8 * (direction / 2) + 2 * (direction & 1));
}

/* ---- Precodes ---- */

/* Bit n + 3 * u + 6 * v of a precode is the surfel across axis n, where u and v tell whether it
 * lies on the negative side along the axes n + 1 and n + 2. So bits 0 to 2 are the pointel's own:
 * those of its byte. */
static inline int gp_wing_bit(int wing) {
    static const uint8_t bits[GP_WINGS] = {2, 8, 5, 11, 1, 4, 7, 10, 2, 5, 8, 11,
                                           0, 6, 3, 9,  1, 7, 4, 10, 0, 3, 6, 9};
    return bits[wing];
}

/* What takes a pointel to the byte that holds a bit of its precode. */
static inline int64_t gp_bit_offset(const gp_boundary_3d *matrix, int bit) {
    const int normal = bit % 3;
    return -(bit / 3 & 1) * matrix->step[2 * ((normal + 1) % 3)] -
           bit / 6 * matrix->step[2 * ((normal + 2) % 3)];
}

/* The precodes of one pointel, or of eight in the lanes of a word, by groups of three bits. */
typedef struct gp_quadrants {
    uint64_t own, back_u, back_v, back_both;
} gp_quadrants;

static inline uint64_t gp_load(const uint8_t *at, size_t width) {
    uint64_t word = *at;
    if (width == sizeof word) {
        memcpy(&word, at, sizeof word);
    }
    return word;
}

static inline uint64_t gp_blend(uint64_t across_x, uint64_t across_y, uint64_t across_z) {
    return (across_x & GP_LANES(1)) | (across_y & GP_LANES(2)) | (across_z & GP_LANES(4));
}

/* `width` is 1 or 8. Rows and planes need no care: what wraps round is never set. */
static inline gp_quadrants gp_quadrants_at(const gp_boundary_3d *matrix, int64_t pointel,
                                           size_t width) {
    const uint8_t *at = matrix->bytes + pointel;
    const int64_t y = matrix->step[2];
    const int64_t z = matrix->step[4];
    const uint64_t back_x = gp_load(at - 1, width);
    const uint64_t back_y = gp_load(at - y, width);
    const uint64_t back_z = gp_load(at - z, width);
    return (gp_quadrants){gp_load(at, width) & GP_LANES(GP_FACETS),
                          gp_blend(back_y, back_z, back_x), gp_blend(back_z, back_x, back_y),
                          gp_blend(gp_load(at - y - z, width), gp_load(at - z - 1, width),
                                   gp_load(at - y - 1, width))};
}

static inline unsigned gp_precode_at(const gp_boundary_3d *matrix, int64_t pointel) {
    const gp_quadrants q = gp_quadrants_at(matrix, pointel, 1);
    return (unsigned)(q.own | q.back_u << 3 | q.back_v << 6 | q.back_both << 9);
}

/* In each lane, GP_RIDGE << axis for the pointel's own linels that have at least two surfels, and
 * for those that have at least three: the real ones. */
typedef struct gp_own_linels {
    uint64_t any, real;
} gp_own_linels;

static inline gp_own_linels gp_own_linels_of(gp_quadrants q) {
    /* The linel along axis n has two surfels across n + 1 and two across n + 2. */
    const uint64_t a = (q.own >> 1 & GP_LANES(3)) | (q.own << 2 & GP_LANES(4));
    const uint64_t b = (q.back_u >> 1 & GP_LANES(3)) | (q.back_u << 2 & GP_LANES(4));
    const uint64_t c = (q.own >> 2 & GP_LANES(1)) | (q.own << 1 & GP_LANES(6));
    const uint64_t d = (q.back_v >> 2 & GP_LANES(1)) | (q.back_v << 1 & GP_LANES(6));
    return (gp_own_linels){(a | b | c | d) * GP_RIDGE,
                           ((a & b & (c | d)) | (c & d & (a | b))) * GP_RIDGE};
}

/* The set of the wings that a precode has. */
uint32_t gp_precode_wings(unsigned precode);

/* The directions of the linels that have more than two of these wings. */
unsigned gp_real_linels(uint32_t wings);

/* alpha_1 once all linels are removed but `linels`, which hold the real ones and the wing's own. */
int gp_corner(uint32_t wings, unsigned linels, int wing);

#endif
