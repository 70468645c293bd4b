/* The columns that the table of regions and the features of a map have in common. */
#ifndef IO_TABLES_PROPERTIES_H
#define IO_TABLES_PROPERTIES_H

#include "io/tables/table.h"
#include "levels/geometry/geometry.h"

#include <gpyr/polygon.h>

/* The regions of a level that make the rows of a table. */
typedef struct gp_rows {
    const gpyr_pyramid *pyramid;
    int level;
    bool by_label;
    gpyr_list regions; /* in order; by label first if `by_label` */
    gpyr_list starts;  /* if `by_label`, where each row starts among them, and the last ends */
    int64_t count;
} gp_rows;

/* Fills rows that have their first three fields, with the regions whose labels are not omitted and,
 * if there are `polygons`, that have one. Release them after a failure too. */
gpyr_status gp_list_rows(gpyr_context *context, const gpyr_list *omitted,
                         const gpyr_polygons *polygons, gp_rows *rows);
void gp_rows_release(gp_rows *rows);

/* Where a row starts in `regions`, or the row before ends. */
static inline int64_t gp_first_of_row(const gp_rows *rows, int64_t row) {
    return rows->by_label ? rows->starts.items[row] : row;
}

gpyr_type gp_label_type(const gpyr_pyramid *pyramid);

/* "region" and "label"; or "label" and the count of its "regions". */
void gp_add_keys(gpyr_table *table, const gp_rows *rows);

/* "unit", if the image has one; and a note if that is the degree. */
void gp_add_unit(gpyr_table *table, const gp_metadata *metadata);

/* "name" and "nodata" for the column "label", if the image has either. */
void gp_add_meanings(gpyr_table *table, const gp_frame *frame);

/* The same if the pyramid has labels, then the attributes on the regions. */
gpyr_status gp_add_properties(gpyr_table *table, const gp_rows *rows);

#endif
