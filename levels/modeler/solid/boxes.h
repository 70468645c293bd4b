/* A tree of bounding boxes, to find the triangles near a place.
 *
 * Items are numbered so that close numbers lie close together, and each node has the next eight of
 * the tier below. Boxes are rounded outward to 16 bits, so a node tests its eight at once. */
#ifndef LEVELS_MODELER_SOLID_BOXES_H
#define LEVELS_MODELER_SOLID_BOXES_H

#include "levels/modeler/solid/complex.h"
#include "levels/scene/mask.h"

enum { GP_FAN = 8, GP_MOST_TIERS = 11 };

/* The least x, y and z, then minus the greatest. */
typedef struct gp_box {
    int16_t bound[6];
} gp_box;

typedef struct gp_box_node {
    int16_t bound[6][GP_FAN];
} gp_box_node;

typedef struct gp_boxes {
    int64_t origin[3];
    int shift; /* a unit of a box is 2^shift steps */
    int tiers;
    int64_t start[GP_MOST_TIERS + 1]; /* the first node of each tier, from the leaves up */
    gp_box_node *nodes;
} gp_boxes;

/* An empty tree for `count` items between two corners; what lies beyond is taken to be on the
 * boundary. Release `nodes` with gp_free(). */
gpyr_status gp_boxes_create(gpyr_context *context, int64_t count, gp_xyz low, gp_xyz high,
                            gp_boxes *boxes);

/* Puts triangles of a complex in an order that suits the tree: along a Z curve. */
gpyr_status gp_boxes_sort(gpyr_context *context, const gp_boxes *boxes, const gp_complex *complex,
                          uint32_t *triangles, int64_t count);

static inline gp_box gp_box_of(const gp_boxes *boxes, const gp_xyz corner[3]) {
    gp_box box;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t a = corner[0].at[axis], b = corner[1].at[axis], c = corner[2].at[axis];
        const int64_t low = gp_max(gp_min(a, gp_min(b, c)) - boxes->origin[axis], 0);
        const int64_t high = gp_max(gp_max(a, gp_max(b, c)) - boxes->origin[axis], 0);
        box.bound[axis] = (int16_t)gp_min(low >> boxes->shift, INT16_MAX - 1);
        box.bound[3 + axis] = (int16_t)-gp_min(high >> boxes->shift, INT16_MAX - 1);
    }
    return box;
}

typedef int16_t gp_lanes __attribute__((vector_size(GP_FAN * sizeof(int16_t))));

/* A box turned round, so that it touches those whose bounds are all at most its limits. */
typedef struct gp_probe {
    gp_lanes limits[6];
} gp_probe;

static inline gp_probe gp_probe_of(gp_box box) {
    gp_probe probe;
    for (int k = 0; k < 6; k++) {
        probe.limits[k] = (gp_lanes){0} - box.bound[(k + 3) % 6];
    }
    return probe;
}

/* Bit 8 k tells whether child k touches the box. */
static inline uint64_t gp_probe_node(const gp_probe *probe, const gp_box_node *node) {
    typedef int8_t bytes __attribute__((vector_size(GP_FAN)));
    gp_lanes apart = {0};
    for (int k = 0; k < 6; k++) {
        gp_lanes bound;
        memcpy(&bound, node->bound[k], sizeof bound);
        apart |= bound > probe->limits[k];
    }
    const bytes narrow = __builtin_convertvector(apart, bytes);
    return ~gp_word((const uint8_t *)&narrow) & UINT64_C(0x0101010101010101);
}

static inline gp_box gp_boxes_get(const gp_boxes *boxes, uint32_t item) {
    gp_box box;
    for (int k = 0; k < 6; k++) {
        box.bound[k] = boxes->nodes[item / GP_FAN].bound[k][item % GP_FAN];
    }
    return box;
}

/* Gives an item a box, or takes it out. The nodes above only ever grow. */
void gp_boxes_set(gp_boxes *boxes, uint32_t item, gp_box box);
void gp_boxes_clear(gp_boxes *boxes, uint32_t item);

/* Returns false to stop. */
typedef bool gp_box_visitor(void *user, uint32_t item);

/* Visits the items whose boxes touch one; false if the visitor stopped it. */
bool gp_boxes_visit(const gp_boxes *boxes, gp_box box, gp_box_visitor *visit, void *user);

#endif
