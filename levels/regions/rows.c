/* The table of regions as <gpyr/regions.h> has it: rows that point into the columns. */
#include "levels/regions/table.h"

enum { REGIONS_A_PIECE = 1 << 14 };

typedef struct viewing {
    const gpyr_pyramid *pyramid;
    int level;
    gpyr_regions *table;
} viewing;

static const int64_t *list_of(const gp_lists *lists, int64_t region, int width, int64_t *count) {
    *count = lists->offsets[region + 1] - lists->offsets[region];
    return lists->items + lists->offsets[region] * width;
}

static gpyr_status fill_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const viewing *job = user;
    const gpyr_regions *table = job->table;
    for (int64_t region = begin; region < end; region++) {
        gpyr_region *row = &table->rows[region];
        *row = (gpyr_region){.label =
                                 region > 0 ? gp_region_label(job->pyramid, job->level, region) : 0,
                             .size = table->size[region],
                             .start = table->start + region * table->dimension,
                             .stop = table->stop + region * table->dimension,
                             .parent = table->parent[region],
                             .cavities = table->cavities[region]};
        row->children = list_of(&table->children, region, 1, &row->child_count);
        row->contacts =
            (const gpyr_contact *)list_of(&table->contacts, region, 2, &row->contact_count);
        if (table->tunnels) {
            row->surfaces = list_of(&table->surfaces, region, 1, &row->surface_count);
            row->tunnels = table->tunnels[region];
        }
    }
    return GPYR_OK;
}

static gpyr_status add_rows(gpyr_context *context, viewing job) {
    gpyr_regions *table = job.table;
    table->signed_labels =
        gp_has_labels(job.pyramid) && gp_type_is_signed(gpyr_pyramid_layout(job.pyramid)->type);
    table->rows = gp_alloc(context, table->count + 1, sizeof *table->rows);
    return table->rows ? gp_parallel(context, "labelling regions", table->count + 1,
                                     REGIONS_A_PIECE, fill_rows, &job)
                       : GPYR_ERROR_MEMORY;
}

gpyr_status gpyr_regions_create(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                gpyr_regions **regions) {
    gpyr_regions *table = NULL;
    gpyr_status status = gp_regions_measure(context, pyramid, level, &table);
    status = status == GPYR_OK ? add_rows(context, (viewing){pyramid, level, table}) : status;
    if (status == GPYR_OK) {
        *regions = table;
    } else {
        gpyr_regions_free(table);
    }
    return status;
}

void gpyr_regions_free(gpyr_regions *regions) {
    if (regions) {
        void *const blocks[] = {regions->size,
                                regions->parent,
                                regions->cavities,
                                regions->tunnels,
                                regions->start,
                                regions->stop,
                                regions->children.offsets,
                                regions->children.block,
                                regions->contacts.offsets,
                                regions->contacts.block,
                                regions->surfaces.offsets,
                                regions->surfaces.block,
                                regions->measures,
                                regions->rows,
                                regions};
        for (size_t k = 0; k < GP_LENGTH(blocks); k++) {
            gp_free(blocks[k]);
        }
    }
}

int64_t gpyr_regions_count(const gpyr_regions *regions) {
    return regions->count;
}

bool gpyr_regions_has_signed_labels(const gpyr_regions *regions) {
    return regions->signed_labels;
}

const gpyr_region *gpyr_regions_get(const gpyr_regions *regions, int64_t region) {
    return region >= 0 && region <= regions->count ? &regions->rows[region] : NULL;
}
