/* First rounds that go straight from the pixels, which spares a list of all their contacts. */
#include "levels/irregular/orders/orders.h"

/* The facets that some pixel chooses, in their order. Of equal values the first is chosen. */
static int64_t choose_facets(const gp_sight *sight, gp_offer *offers, double *least,
                             uint32_t *nearest) {
    const gp_sight own = *sight;
    for (int64_t pixel = 0; pixel < own.lattice->pixels; pixel++) {
        least[pixel] = INFINITY;
    }
    for (gp_grid_facet f = gp_facets_of(own.lattice); gp_facet_next(&f);) {
        const double value = gp_facet_value(&own, f.a, f.b);
        nearest[f.a] = value < least[f.a] ? (uint32_t)f.b : nearest[f.a];
        nearest[f.b] = value < least[f.b] ? (uint32_t)f.a : nearest[f.b];
        least[f.a] = value < least[f.a] ? value : least[f.a];
        least[f.b] = value < least[f.b] ? value : least[f.b];
    }
    int64_t count = 0;
    for (gp_grid_facet f = gp_facets_of(own.lattice); gp_facet_next(&f);) {
        const bool first = nearest[f.a] == f.b;
        offers[count] = (gp_offer){least[first ? f.a : f.b], (uint32_t)f.a, (uint32_t)f.b};
        count += first | (nearest[f.b] == f.a);
    }
    return count;
}

static gpyr_status offer_facets(gpyr_context *context, const gp_sight *sight, gp_offer *offers,
                                gp_merger *merger, uint32_t *groups) {
    double *least = gp_alloc(context, sight->lattice->pixels, sizeof *least);
    uint32_t *nearest = gp_alloc_zeroed(context, sight->lattice->pixels, sizeof *nearest);
    const int64_t count = least && nearest ? choose_facets(sight, offers, least, nearest) : -1;
    gp_free(least);
    gp_free(nearest);
    GP_TRY(count < 0 ? GPYR_ERROR_MEMORY : gp_offers_sort(context, offers, count));
    /* They form a forest, so each merges two regions. A merge names those by their first pixels, as
     * in a round, so that the same rule gives the same file whoever has written it. */
    for (int64_t k = 0; k < count; k++) {
        const uint32_t a = gp_forest_find(groups, offers[k].a + 1);
        const uint32_t b = gp_forest_find(groups, offers[k].b + 1);
        if (gp_merger_try(merger, a - 1, b - 1, offers[k].cost)) {
            gp_forest_join(groups, a, b);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_merge_descending(gpyr_context *context, gp_graph *graph, gp_merger *merger) {
    gp_offer *offers = gp_alloc(context, graph->region_count, sizeof *offers);
    uint32_t *groups = gp_forest_create(context, graph->region_count + 1);
    gpyr_status status = offers && groups
                             ? offer_facets(context, &graph->sight, offers, merger, groups)
                             : GPYR_ERROR_MEMORY;
    gp_free(offers);
    status = status == GPYR_OK ? gp_graph_merge(context, graph, groups) : status;
    gp_free(groups);
    return status;
}

gpyr_status gp_merge_labels(gpyr_context *context, gp_graph *graph, gp_merges *merges,
                            const gpyr_image *labels) {
    uint32_t *groups = gp_forest_create(context, graph->region_count + 1);
    if (!groups) {
        return GPYR_ERROR_MEMORY;
    }
    for (gp_grid_facet f = gp_facets_of(graph->sight.lattice); gp_facet_next(&f);) {
        if (gp_contrast(labels, f.a, f.b) == 0 &&
            gp_forest_join(groups, (uint32_t)f.a + 1, (uint32_t)f.b + 1)) {
            gp_merges_add(merges, f.a, f.b, 0);
        }
    }
    const gpyr_status status = gp_graph_merge(context, graph, groups);
    gp_free(groups);
    return status;
}
