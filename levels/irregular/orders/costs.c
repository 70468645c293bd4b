/* The rules that are greedy merging under one cost. */
#include "levels/irregular/orders/orders.h"

/* Ward, "Hierarchical grouping to optimize an objective function", JASA 58, 1963: what a merge adds
 * to the squared error of drawing each region in its mean. */
static double ward(void *user, const gp_graph *graph, int64_t contact) {
    (void)user;
    const int channels = graph->sight.image->layout.channels;
    const int64_t a = graph->contacts[contact].a, b = graph->contacts[contact].b;
    double squares = 0;
    for (int c = 0; c < channels; c++) {
        const double gap = graph->mean[a * channels + c] - graph->mean[b * channels + c];
        squares += gap * gap;
    }
    return squares * (double)(graph->size[a] * graph->size[b]) /
           (double)(graph->size[a] + graph->size[b]);
}

/* Koepfler, Lopez and Morel, "A multiscale algorithm for image segmentation by variational method",
 * SIAM J. Numer. Anal. 31, 1994: the least lambda at which a merge lowers the piecewise constant
 * energy of Mumford and Shah, the squared error plus lambda times the length of the borders. */
static double mumford_shah(void *user, const gp_graph *graph, int64_t contact) {
    return ward(user, graph, contact) / (double)graph->contacts[contact].size;
}

/* The mean strength of a contact, as in Arbelaez, Maire, Fowlkes and Malik, "Contour detection and
 * hierarchical image segmentation", IEEE TPAMI 33, 2011. */
static double boundary(void *user, const gp_graph *graph, int64_t contact) {
    (void)user;
    return graph->values[contact].mean;
}

static double users_own(void *user, const gp_graph *graph, int64_t contact) {
    const gpyr_irregular_options *options = ((const gp_merger *)user)->options;
    const int channels = graph->sight.image->layout.channels;
    const int64_t a = graph->contacts[contact].a, b = graph->contacts[contact].b;
    const gpyr_pair pair = {channels,
                            {graph->size[a], graph->size[b]},
                            {graph->mean + a * channels, graph->mean + b * channels},
                            {graph->variance[a], graph->variance[b]},
                            graph->contacts[contact].size,
                            graph->values[contact],
                            {0}};
    return options->cost(options->user, &pair);
}

gpyr_status gp_order_ward(gpyr_context *context, gp_graph *graph, gp_merger *merger) {
    return gp_merge_greedily(context, graph, merger, (gp_linkage){.cost = ward});
}

gpyr_status gp_order_mumford_shah(gpyr_context *context, gp_graph *graph, gp_merger *merger) {
    return gp_merge_greedily(context, graph, merger, (gp_linkage){.cost = mumford_shah});
}

gpyr_status gp_order_boundary(gpyr_context *context, gp_graph *graph, gp_merger *merger) {
    return gp_merge_greedily(context, graph, merger,
                             (gp_linkage){.cost = boundary, .by_contact = true});
}

gpyr_status gp_order_by_cost(gpyr_context *context, gp_graph *graph, gp_merger *merger) {
    return gp_merge_greedily(context, graph, merger,
                             (gp_linkage){.cost = users_own, .user = merger});
}
