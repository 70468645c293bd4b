/* How attributes outlive edits.
 *
 * An edit may replace any level above the base, so before the first the values are taken off the
 * maps, with a *census* of their cells that depends on no id. Closing takes a census again, and
 * hands each value down to the cells that lie where its own did. Edits in between cost no more.
 *
 * An edit from above moves cells, but keeps the ids of a tiling's darts. So across a run of such
 * edits the two upper levels are known by those ids instead. */
#ifndef LEVELS_EDIT_CENSUS_H
#define LEVELS_EDIT_CENSUS_H

#include "gmap/attribute.h"
#include "levels/edit/state.h"

typedef enum gp_bearing { GP_BY_PLACE, GP_BY_TILING_DART } gp_bearing;

/* The i-cells of a level, in the order of their smallest darts. */
typedef struct gp_census {
    gpyr_list firsts; /* by cell, that dart */
    gpyr_list prints; /* by cell: a hash of its darts, the same as long as no edit touches it */

    /* What the cells cover. n-cells that are known by place have the pixels of their regions. */
    gpyr_list atoms;    /* pairs: a cell, and a key for a pointel, linel, surfel or dart */
    gpyr_list regions;  /* by cell */
    uint32_t *owners;   /* by pixel, its region; NULL if `atoms` is used */
    gpyr_label *labels; /* by region */
    int64_t pixels, region_limit;
} gp_census;

/* Fills a census of zeros. Release it after a failure too. */
gpyr_status gp_census_take(gpyr_context *context, const gpyr_pyramid *pyramid, int level, int i,
                           gp_bearing bearing, gp_census *census);
void gp_census_release(gp_census *census);

/* An attribute off its map. */
typedef struct gp_parcel {
    gpyr_attribute like; /* its description alone; `spec.name` may be stale */
    int level;
    gp_bearing bearing;
    gp_census census;
    char *values;  /* by cell */
    bool *present; /* by cell */
} gp_parcel;

/* Fills the values of `heir`, which are zeros, from those of `old`, through their hooks. Both have
 * a census of one bearing. */
gpyr_status gp_parcel_bequeath(gpyr_context *context, const gp_parcel *old, gp_parcel *heir);

/* GPYR_ERROR_PRECONDITION if an attribute that edits would have to merge lacks its hooks. */
gpyr_status gp_parcels_require_hooks(gpyr_context *context, const gpyr_pyramid *pyramid);

/* Before an edit: takes the attributes off the levels above the base, and has those of a modeler's
 * upper levels known by `bearing`. O(1) if there is nothing to do. */
gpyr_status gp_parcels_pack(gpyr_context *context, gpyr_editor *editor, gp_bearing bearing);

/* Gives the attributes to `hosts`, by level: maps without any, which are the levels as they will be
 * after the close. `renumbered`, unless NULL, is to replace the stored level. */
gpyr_status gp_parcels_unpack(gpyr_context *context, const gpyr_editor *editor,
                              const gp_level *renumbered, gpyr_map hosts[4]);

void gp_parcels_release(gpyr_editor *editor);

#endif
