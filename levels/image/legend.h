/* The texts of a calibration, in one block that images and frames share. */
#ifndef LEVELS_IMAGE_LEGEND_H
#define LEVELS_IMAGE_LEGEND_H

#include "levels/image/image.h"

typedef struct gp_texts {
    const char *crs; /* WKT, or NULL */
    const gpyr_label_name *names;
    int64_t name_count;
} gp_texts;

/* What a legend, which may be NULL, holds. */
gp_texts gp_legend_texts(const gp_legend *legend);

/* Puts a copy of the texts, which may be its own, in the place of `*legend`. It sorts the names;
 * GPYR_ERROR_ARGUMENT if a label has two. */
gpyr_status gp_legend_set(gpyr_context *context, gp_legend **legend, gp_texts texts);

gp_legend *gp_legend_hold(gp_legend *legend);
void gp_legend_release(gp_legend *legend);

/* The name of a label, or NULL. O(log names). */
const gpyr_label_name *gp_legend_find(const gp_legend *legend, gpyr_label label);

#endif
