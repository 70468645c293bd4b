/* The inside of a summary.
 *
 * All that is asked of an image is a sum over *windows*: the 2 pixels at a facet, the 4 at a ridge
 * and the 8 at a pointel. A summary has counted exactly the windows that lie in its box, which
 * takes in a layer of the outside wherever it reaches the image's frame. The windows that a merge
 * adds lie in the two faces that meet, so faces are all the pixels that need be kept.
 *
 * Axes are x first, and there are always three: those that the image lacks have one pixel. */
#ifndef LEVELS_BLOCKS_SUMMARY_H
#define LEVELS_BLOCKS_SUMMARY_H

#include "gmap/base.h"

#include <gpyr/blocks.h>

#define GP_MAX_PARTS (INT32_MAX - 2) /* and the longest side */
#define GP_MAX_BLOCK_PIXELS (INT64_C(1) << 56)

/* A region of the box: a part of one of the image. */
typedef struct gp_part {
    gpyr_label label;
    int64_t first; /* its first pixel's index in the image */
    int64_t size;
    int32_t start[3], stop[3];
} gp_part;

/* Two parts that share facets or, if all those are 0, that meet diagonally across a ridge. */
typedef struct gp_pair {
    uint32_t part[2];    /* the lesser first */
    int64_t facets[3];   /* by the axis that they are across */
    int64_t vertices[2]; /* in 3D, its share of those of each part's surface */
} gp_pair;

/* Pixels of one part in a row, up to `stop`, which counts from the box's side. */
typedef struct gp_part_run {
    uint32_t stop, part;
} gp_part_run;

/* Rows, end to end; each ends with the stretch that stops at the width. */
typedef struct gp_sheet {
    gp_part_run *items;
    int64_t count, capacity;
} gp_sheet;

struct gpyr_summary {
    int dimension;
    gpyr_type type;
    int64_t shape[3], start[3], stop[3];
    int64_t count;
    gp_part *parts; /* from 0, the outside, to `count`, by their first pixels */
    int64_t pair_count;
    gp_pair *pairs;       /* in order */
    gp_sheet faces[3][2]; /* by axis, the first and the last layer; empty on the frame */
};

/* The rows of a face run along the first of the two other axes, and follow along the second. */
static inline int gp_face_axis(int across, int k) {
    return k + (k >= across);
}

static inline bool gp_has_face(const gpyr_summary *summary, int axis, int side) {
    return side == 0 ? summary->start[axis] > 0 : summary->stop[axis] < summary->shape[axis];
}

/* 1 if the box has a layer of the outside there, else 0. */
static inline int gp_margin(const gpyr_summary *summary, int axis, int side) {
    return axis < summary->dimension && !gp_has_face(summary, axis, side);
}

/* The length of the box, with its margins. */
static inline int64_t gp_extent(const gpyr_summary *summary, int axis) {
    return summary->stop[axis] - summary->start[axis] + gp_margin(summary, axis, 0) +
           gp_margin(summary, axis, 1);
}

static inline int64_t gp_pair_size(const gp_pair *pair) {
    return pair->facets[0] + pair->facets[1] + pair->facets[2];
}

/* Checks the dimension, shape and box. */
gpyr_status gp_check_box(gpyr_context *context, const gpyr_summary *summary);

/* Refuses a summary that still has a face. */
gpyr_status gp_require_whole(gpyr_context *context, const gpyr_summary *summary);

/* Hands a summary over if `status` is GPYR_OK, and otherwise frees it. */
gpyr_status gp_finish_summary(gpyr_status status, gpyr_summary *made, gpyr_summary **summary);

/* Continues a sheet's last row up to `stop`, or starts another if that one is full. */
gpyr_status gp_sheet_add(gpyr_context *context, gp_sheet *sheet, int64_t width, int64_t stop,
                         uint32_t part);

/* Adds the row at `*row`, moved by `shift` and renumbered if there are `numbers`, to a sheet of
 * rows that are `width` long; `*row`, which is `length` long, moves to the next. */
gpyr_status gp_sheet_copy_row(gpyr_context *context, gp_sheet *sheet, int64_t width, int64_t shift,
                              const gp_part_run **row, int64_t length, const uint32_t *numbers);

/* Pairs in any order, and the new numbers of their parts, or NULL. */
typedef struct gp_pair_source {
    const gp_pair *pairs;
    int64_t count;
    const uint32_t *numbers;
} gp_pair_source;

/* Gives a summary that has its parts the sums of these pairs. */
gpyr_status gp_gather_pairs(gpyr_context *context, const gp_pair_source *sources, int count,
                            gpyr_summary *summary);

/* Of the bytes of a summary, all but their last 8, which hold it. */
uint64_t gp_summary_checksum(const uint8_t *bytes, int64_t size);

#endif
