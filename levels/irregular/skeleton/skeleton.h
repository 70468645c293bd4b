/* The levels of a 2D or 3D pyramid that only merges, kept by cell of the grid and not by dart.
 *
 * An *end* is a linel as seen from one of its two pointels. A dart of the grid is an end, a facet
 * about it and a side, and it goes with the first of the two to go. So 2n ends and n facets at each
 * pointel hold the fates of its 2^n n! darts, and every level is a map computed from those. */
#ifndef LEVELS_IRREGULAR_SKELETON_SKELETON_H
#define LEVELS_IRREGULAR_SKELETON_SKELETON_H

#include "gmap/lattice.h"
#include "pyramid/implicit.h"

enum { GP_MOST_FLAGS = 48, GP_MOST_FACETS = 12, GP_MOST_ENDS = 6 };

/* In an end that has gone, above its mark and 16 bits of the level. */
#define GP_END_GONE UINT32_C(0x80000000)

/* At a pointel, end 2a runs along axis a and end 2a + 1 against it. A pixel about it has bit a set
 * if it lies against axis a. Facet 2^(n-1) a + k is across axis a, where k is the other bits. */
typedef struct gp_skeleton {
    const gp_lattice *lattice;
    /* At 2n pointel + end: the other end of its edge, or how it has gone. */
    uint32_t *ends;
    /* At n pointel + axis, for the facet whose least corner that is: the level at which it goes,
     * or 0. Those beyond the image go at level 1. One whose ends all went first may stay 0. */
    uint16_t *facets;
    int64_t margin; /* of `facets`, before its start */

    uint8_t flag_end[GP_MOST_FLAGS], flag_facet[GP_MOST_FLAGS];
    uint8_t flag_next[GP_MOST_FLAGS][4]; /* by i, after alpha_i in a grid without end */
    int64_t end_step[GP_MOST_ENDS];      /* to the pointel at its other end */
    int64_t facet_place[GP_MOST_FACETS]; /* from n pointel, in `facets` */
    uint16_t end_facets[GP_MOST_ENDS];   /* the facets about an end, as bits */
    uint8_t facet_ends[GP_MOST_FACETS];  /* and the ends of a facet */

    struct gp_carving *carving; /* NULL once no more steps can be taken */
} gp_skeleton;

static inline bool gp_skeleton_suits(const gp_lattice *lattice) {
    const int n = lattice->dimension;
    return (n == 2 || n == 3) && lattice->pointels * 2 * n <= INT32_MAX;
}

/* That of the whole grid. Free it also after a failure. */
gpyr_status gp_skeleton_create(gpyr_context *context, const gp_lattice *lattice,
                               gp_skeleton **skeleton);
void gp_skeleton_free(gp_skeleton *skeleton);

/* The computed map of a level above the base; it borrows the skeleton. */
gpyr_status gp_skeleton_map(gpyr_context *context, const gp_skeleton *skeleton, int level,
                            int64_t darts, gpyr_map **map);

/* For an implicit encoding whose state is a skeleton. */
extern const gp_going_class gp_skeleton_goings;

/* Steps are taken between these two. */
gpyr_status gp_carving_start(gpyr_context *context, gp_skeleton *skeleton);
void gp_carving_stop(gp_skeleton *skeleton);

/* The darts and cells of a level. */
typedef struct gp_level_counts {
    int64_t darts;
    int64_t cells[GPYR_MAX_DIMENSION + 1];
} gp_level_counts;

/* One round, whose first step makes `level`. `regions` are those of a field after the merge, and
 * `count` their number. census[i] becomes that after the removal of i-cells, from n - 1 down; a
 * step that leaves as many darts as the one before makes no level. */
gpyr_status gp_carve(gpyr_context *context, gp_skeleton *skeleton, const uint32_t *regions,
                     int64_t count, int level, gp_level_counts *census);

#endif
