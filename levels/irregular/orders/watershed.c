/* Hierarchical watersheds, after Najman, Cousty and Perret, "Playing with Kruskal: algorithms for
 * morphological trees in edge-weighted graphs", ISMM 2013.
 *
 * Water rises over the contacts. Where two lakes meet, the lesser by area, volume or depth is
 * extinguished, and that measure is the cost of the contact. The contacts so met form a minimum
 * spanning tree, and merge in the order of their costs. */
#include "levels/irregular/orders/orders.h"

typedef struct lake {
    bool wet;
    double area, volume;
    double bottom, surface;
    double measure; /* of the greatest lake that reached this surface from below */
} lake;

/* Lakes that meet at one height are measured as they were just below it. */
static void fill(lake *it, double height, gpyr_extinction by) {
    if (!it->wet) {
        *it = (lake){.wet = true, .area = it->area, .bottom = height, .surface = height};
    } else if (height > it->surface) {
        it->volume += it->area * (height - it->surface);
        it->surface = height;
        it->measure = by == GPYR_BY_AREA     ? it->area
                      : by == GPYR_BY_VOLUME ? it->volume
                                             : height - it->bottom;
    }
}

/* Turns the sorted contacts into those of the tree, with their costs, and counts these. */
static int64_t flood(const gp_graph *graph, gpyr_extinction by, gp_offer *offers, lake *lakes,
                     uint32_t *groups) {
    for (int64_t region = 1; region <= graph->region_count; region++) {
        lakes[region] = (lake){.area = (double)graph->size[region]};
    }
    int64_t count = 0;
    for (int64_t k = 0; k < graph->contact_count; k++) {
        const gp_offer offer = offers[k];
        const uint32_t a = gp_forest_find(groups, offer.a), b = gp_forest_find(groups, offer.b);
        if (gp_forest_join(groups, a, b)) {
            lake *whole = &lakes[gp_min(a, b)], *part = &lakes[gp_max(a, b)];
            fill(whole, offer.cost, by);
            fill(part, offer.cost, by);
            offers[count++] = (gp_offer){fmin(whole->measure, part->measure), offer.a, offer.b};
            whole->area += part->area;
            whole->volume += part->volume;
            whole->bottom = fmin(whole->bottom, part->bottom);
            whole->measure = fmax(whole->measure, part->measure);
        }
    }
    return count;
}

static double least(void *user, const gp_graph *graph, int64_t contact) {
    (void)user;
    return graph->contacts[contact].contrast;
}

/* A constraint may refuse a contact of the tree, so each contact is given the cost at which the
 * tree merges its two sides, and any may serve. */
static gpyr_status merge_constrained(gpyr_context *context, gp_graph *graph, gp_merger *merger,
                                     const gp_offer *tree, int64_t count) {
    gp_kin *kin = gp_kin_create(context, graph->region_count + 1);
    if (!kin) {
        return GPYR_ERROR_MEMORY;
    }
    for (uint32_t k = 0; k < count; k++) {
        gp_kin_join(kin, tree[k].a, tree[k].b, tree[k].cost, k + 1);
    }
    for (gpyr_adjacency *it = graph->contacts; it < graph->contacts + graph->contact_count; it++) {
        it->contrast = gp_kin_saliency(kin, (uint32_t)it->a, (uint32_t)it->b);
    }
    gp_free(kin);
    return gp_merge_greedily(context, graph, merger,
                             (gp_linkage){.cost = least, .by_contact = true});
}

static gpyr_status order(gpyr_context *context, gp_graph *graph, gp_merger *merger,
                         gp_offer *offers) {
    for (int64_t k = 0; k < graph->contact_count; k++) {
        const gpyr_adjacency *it = &graph->contacts[k];
        offers[k] = (gp_offer){it->contrast, (uint32_t)it->a, (uint32_t)it->b};
    }
    GP_TRY(gp_offers_sort(context, offers, graph->contact_count));
    lake *lakes = gp_alloc(context, graph->region_count + 1, sizeof *lakes);
    uint32_t *groups = gp_forest_create(context, graph->region_count + 1);
    const int64_t count =
        lakes && groups ? flood(graph, merger->options->extinction, offers, lakes, groups) : -1;
    gp_free(lakes);
    gp_free(groups);
    GP_TRY(count < 0 ? GPYR_ERROR_MEMORY : gp_offers_sort(context, offers, count));
    if (gp_merger_is_constrained(merger)) {
        return merge_constrained(context, graph, merger, offers, count);
    }
    const double threshold = merger->options->threshold > 0 ? merger->options->threshold : INFINITY;
    for (int64_t k = 0; k < count && offers[k].cost <= threshold; k++) {
        gp_merger_try(merger, graph->first[offers[k].a], graph->first[offers[k].b], offers[k].cost);
    }
    return GPYR_OK;
}

gpyr_status gp_order_watershed(gpyr_context *context, gp_graph *graph, gp_merger *merger) {
    GP_TRY(gp_graph_read(context, graph));
    gp_offer *offers = gp_alloc(context, graph->contact_count, sizeof *offers);
    const gpyr_status status = offers ? order(context, graph, merger, offers) : GPYR_ERROR_MEMORY;
    gp_free(offers);
    return status;
}
