/* Boruvka's algorithm. The lightest edge that leaves a tree of a minimum spanning forest belongs
 * to a minimum spanning tree, and taking all of those at once at least halves the regions. */
#include <gpyr/irregular.h>

gpyr_status gpyr_rule_boruvka(gpyr_context *context, gpyr_round *round) {
    double *cost = gpyr_round_allocate(context, round, round->contact_count, sizeof *cost);
    if (!cost) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < round->contact_count; k++) {
        cost[k] = round->contacts[k].contrast;
    }
    return gpyr_round_merge_cheapest(context, round, cost);
}
