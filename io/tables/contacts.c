/* The pairs of neighbours, as columns. */
#include "io/tables/table.h"
#include "levels/geometry/geometry.h"
#include "levels/regions/measures.h"

typedef struct pairs {
    int64_t *a, *b, *size;
    double *measure;
} pairs;

/* Counts the pairs, and fills those columns that are there. */
static int64_t list_pairs(const gpyr_regions *regions, pairs to) {
    int64_t count = 0;
    for (int64_t region = 0; region <= gpyr_regions_count(regions); region++) {
        const gpyr_region *it = gpyr_regions_get(regions, region);
        for (const gpyr_contact *c = it->contacts; c < it->contacts + it->contact_count; c++) {
            if (c->neighbor < region) {
                continue;
            }
            count += c == it->contacts || c->neighbor != c[-1].neighbor;
            if (to.a && to.b && to.size) {
                to.a[count - 1] = region;
                to.b[count - 1] = c->neighbor;
                to.size[count - 1] += c->size;
            }
            if (to.measure) {
                to.measure[count - 1] += gp_contact_measure(regions, c);
            }
        }
    }
    return count;
}

gpyr_status gpyr_table_of_contacts(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   gpyr_table **table) {
    gpyr_regions *regions = NULL;
    gpyr_table *made = NULL;
    GP_TRY(gpyr_regions_create(context, pyramid, level, &regions));
    const gpyr_status status = gp_create_table(context, list_pairs(regions, (pairs){0}), &made);
    if (status == GPYR_OK) {
        const int n = gpyr_pyramid_dimension(pyramid);
        pairs to = {0};
        to.a = gp_add_numbers(made, "a", GPYR_INT64);
        to.b = gp_add_numbers(made, "b", GPYR_INT64);
        to.size = gp_add_numbers(made, "size", GPYR_INT64);
        if (gp_is_calibrated(&gp_frame_of(pyramid)->metadata, n)) {
            to.measure = gp_add_numbers(made, gp_measure_name(n <= 3 ? n - 1 : 0), GPYR_FLOAT64);
        }
        (void)list_pairs(regions, to);
    }
    gpyr_regions_free(regions);
    return gp_finish_table(status, made, table);
}
