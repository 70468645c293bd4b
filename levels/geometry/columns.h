/* The attributes of a level's regions, as columns. */
#ifndef LEVELS_GEOMETRY_COLUMNS_H
#define LEVELS_GEOMETRY_COLUMNS_H

#include "levels/geometry/geometry.h"

typedef struct gp_column {
    const gpyr_attribute_spec *spec; /* the map's: name, type and components */
    size_t value_size;
    char *values;  /* by region, from 0; zeros where there is none */
    bool *present; /* by region */
} gp_column;

typedef struct gp_columns {
    gp_column *items;
    int count;
} gp_columns;

/* A column for each attribute on the n-cells of a level. The values of a region's several cells are
 * merged; if that needs hooks that are lacking, the region has none and the user gets a note.
 * Release the columns after a failure too. O(1) without such attributes, else O(dart limit). */
gpyr_status gp_region_columns(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gp_columns *columns);
void gp_columns_release(gp_columns *columns);

/* The components of a region's value, or NULL if it has none. */
static inline const void *gp_column_value(const gp_column *column, int64_t region) {
    return column->present[region] ? column->values + (size_t)region * column->value_size : NULL;
}

#endif
