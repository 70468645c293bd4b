#include "levels/irregular/orders/orders.h"

gpyr_status gp_order_segment(gpyr_context *context, gp_graph *graph, gp_merger *merger) {
    return gp_order_mumford_shah(context, graph, merger);
}
