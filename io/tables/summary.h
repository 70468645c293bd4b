/* What the tables and the polygons of a summary share. */
#ifndef IO_TABLES_SUMMARY_H
#define IO_TABLES_SUMMARY_H

#include "io/tables/properties.h"
#include "levels/blocks/summary.h"

/* Requires the summary of a whole image, and makes its frame, for gp_frame_release(). */
gpyr_status gp_summary_frame(gpyr_context *context, const gpyr_summary *summary,
                             const gpyr_calibration *calibration, gp_frame *frame);

/* "region" and "label", for these regions or, if NULL, for all. */
void gp_add_summary_keys(gpyr_table *table, const gpyr_summary *summary, const int64_t *regions);

#endif
