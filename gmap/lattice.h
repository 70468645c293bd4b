/* The cubical complex of an image, and the computed maps that live on it.
 *
 * Axes are numbered here from the fastest: 0 is x, 1 is y, 2 is z. Pointels are numbered in scan
 * order; along an axis there is one more than there are pixels.
 *
 * A dart is a flag: a pointel, then n signed steps along different axes. The first step spans its
 * edge, the first two its face, and so on; the last tells on which side of its facet its pixel
 * lies, which may be outside the image. Its id is
 *
 *     (pointel * n! + order) * 2^n + signs
 *
 * where `order` ranks the sequence of axes lexicographically, and bit n-1-k of `signs` is set if
 * step k is negative. In 2D that is 8 * pointel + 2 * direction + side, with directions +x, -x,
 * +y, -y. Files hold these ids, so they are fixed for good. */
#ifndef GMAP_LATTICE_H
#define GMAP_LATTICE_H

#include "gmap/map.h"

/* The most pixels along one axis, and in all. */
#define GP_MAX_SIDE INT64_C(2147483646)
#define GP_MAX_PIXELS (INT64_C(1) << 36)

typedef struct gp_order {
    uint8_t axis[GPYR_MAX_DIMENSION];
    uint16_t swapped[GPYR_MAX_DIMENSION]; /* [i]: the order with steps i-1 and i exchanged */
} gp_order;

typedef struct gp_lattice {
    int dimension;
    int64_t size[GPYR_MAX_DIMENSION];   /* pixels along each axis */
    int64_t stride[GPYR_MAX_DIMENSION]; /* between neighbouring pointels */
    int64_t pixels, pointels;
    int64_t order_count; /* n! */
    int64_t flags;       /* ids at each pointel: n! 2^n */
    gp_order orders[];
} gp_lattice;

/* A dart id taken apart. */
typedef struct gp_flag {
    int64_t pointel;
    unsigned order, signs;
} gp_flag;

/* The boundary matrix has one byte a pointel, with bits for the cells whose least corner it is.
 * It is readable, as zeros, for one step along every axis before its start and after its end. */
enum {
    GP_FACET = 1, /* << a: the facet across axis a is in level 1, between different labels */
    GP_RIDGE = 8 /* the (n-2)-cell is in level 2: in 2D the pointel, in 3D << a the linel along a */
    /* The computed maps read no other bit; levels/scene/boundary.h lists them all. */
};

/* `shape` is slowest axis first. Release the lattice with gp_free(). */
gpyr_status gp_lattice_create(gpyr_context *context, int dimension, const int64_t *shape,
                              gp_lattice **lattice);

/* Checks a shape against the limits and counts its pixels, allocating nothing. */
gpyr_status gp_shape_check(gpyr_context *context, int dimension, const int64_t *shape,
                           int64_t *pixels);

/* A boundary matrix of zeros. */
uint8_t *gp_boundary_create(gpyr_context *context, const gp_lattice *lattice);
void gp_boundary_free(const gp_lattice *lattice, uint8_t *boundary);

/* The computed map of `level`: 0, the whole grid; 1, after removing the facets that `boundary`
 * lacks; 2, after removing the ridges that it lacks too. The map borrows the lattice and the
 * matrix. Above level 0, `count` is its number of darts, which whoever changes the matrix keeps
 * right. */
gpyr_status gp_lattice_map(gpyr_context *context, const gp_lattice *lattice,
                           const uint8_t *boundary, int level, int64_t count, gpyr_map **map);

/* The same, of level 1 or 2 in 2D. */
gpyr_status gp_plane_map(gpyr_context *context, const gp_lattice *lattice, const uint8_t *boundary,
                         int level, int64_t count, gpyr_map **map);

/* The `store` of level 1 of a 2D boundary matrix, in one scan. */
gpyr_status gp_plane_store(gpyr_context *context, const gp_lattice *lattice,
                           const uint8_t *boundary, gpyr_map **stored, gp_links *origin);

/* The lattice of a whole grid, or NULL if the map is anything else. */
const gp_lattice *gp_grid_lattice(const gpyr_map *map);

/* The number of cells of each dimension of the whole grid. */
void gp_grid_count_cells(const gp_lattice *lattice, int64_t *counts);

/* The coordinates of a pointel, x first. */
void gp_pointel_position(const gp_lattice *lattice, int64_t pointel, int64_t *position);

/* The index, in scan order, of the pixel of a dart; GPYR_NONE outside the image. */
int64_t gp_dart_pixel(const gp_lattice *lattice, gpyr_dart dart);

/* The dart of a pixel whose steps are all positive and in the order x, y, ... */
gpyr_dart gp_pixel_dart(const gp_lattice *lattice, int64_t pixel);

/* The steps from a pointel that leave the image: bit 2a along axis a, bit 2a + 1 against it. */
static inline unsigned gp_pointel_exits(const gp_lattice *lattice, int64_t pointel) {
    int64_t position[GPYR_MAX_DIMENSION];
    gp_pointel_position(lattice, pointel, position);
    unsigned exits = 0;
    for (int axis = 0; axis < lattice->dimension; axis++) {
        exits |= (unsigned)((position[axis] == lattice->size[axis]) | (position[axis] == 0) << 1)
                 << (2 * axis);
    }
    return exits;
}

/* How far apart the pointels at opposite corners of a pixel are. */
static inline int64_t gp_lattice_diagonal(const gp_lattice *lattice) {
    int64_t diagonal = 0;
    for (int axis = 0; axis < lattice->dimension; axis++) {
        diagonal += lattice->stride[axis];
    }
    return diagonal;
}

static inline gp_flag gp_flag_of(const gp_lattice *lattice, gpyr_dart dart) {
    const uint64_t rest = (uint64_t)dart >> lattice->dimension;
    const uint64_t orders = (uint64_t)lattice->order_count;
    return (gp_flag){(int64_t)(rest / orders), (unsigned)(rest % orders),
                     (unsigned)dart & ((1U << lattice->dimension) - 1)};
}

static inline gpyr_dart gp_flag_dart(const gp_lattice *lattice, gp_flag flag) {
    return ((flag.pointel * lattice->order_count + flag.order) << lattice->dimension) + flag.signs;
}

static inline int gp_step_axis(const gp_lattice *lattice, gp_flag flag, int step) {
    return lattice->orders[flag.order].axis[step];
}

static inline bool gp_step_is_negative(const gp_lattice *lattice, gp_flag flag, int step) {
    return (flag.signs >> (lattice->dimension - 1 - step)) & 1;
}

#endif
