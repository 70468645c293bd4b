/* The polygons of a level, less those of some labels. */
#ifndef IO_VECTOR_SELECTION_H
#define IO_VECTOR_SELECTION_H

#include "gmap/base.h"

#include <gpyr/polygon.h>

typedef struct gp_selection {
    gpyr_polygons *polygons;
    gpyr_list regions; /* those to write, in increasing order */
} gp_selection;

/* `*selection` starts as zeros; release it whether or not this fails. */
gpyr_status gp_select(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                      const gpyr_label *omit, int64_t omit_count, gp_selection *selection);

void gp_selection_release(gp_selection *selection);

#endif
