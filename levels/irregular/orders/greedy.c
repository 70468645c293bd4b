/* Greedy merging: the cheapest contact of all goes, and the costs that this changes are brought up
 * to date at once, so the order is exact. Of equal costs the smallest union goes first, which keeps
 * a flat area from growing as one region with a long border.
 *
 * Each region has a list of its half contacts, from which dead ones are dropped as they are met.
 * The region with fewer is absorbed. A contact that a constraint refuses leaves the queue until it
 * grows, or until nothing else is left. */
#include "levels/irregular/orders/orders.h"

#define END UINT32_MAX

enum { BRANCHES = 4, REPORT_EVERY = 1 << 14 };

typedef struct item {
    double cost;
    uint32_t size, contact;
} item;

typedef struct queue {
    gp_graph *graph;
    gp_linkage linkage;
    item *heap;
    int64_t count;
    uint32_t *place;  /* by contact, in the heap, or END */
    uint32_t *next;   /* by half contact: 2 contact for its region a, and 1 more for b */
    uint32_t *head;   /* by region */
    uint32_t *degree; /* by region */
    bool failed;      /* a cost was NaN */
} queue;

static inline bool precedes(item a, item b) {
    return a.cost != b.cost   ? a.cost < b.cost
           : a.size != b.size ? a.size < b.size
                              : a.contact < b.contact;
}

static inline void put(queue *q, int64_t at, item it) {
    q->heap[at] = it;
    q->place[it.contact] = (uint32_t)at;
}

static void settle(queue *q, int64_t at, item it) {
    for (; at > 0 && precedes(it, q->heap[(at - 1) / BRANCHES]); at = (at - 1) / BRANCHES) {
        put(q, at, q->heap[(at - 1) / BRANCHES]);
    }
    for (int64_t first = 0; (first = BRANCHES * at + 1) < q->count;) {
        int64_t best = first;
        for (int64_t child = first + 1; child < gp_min(first + BRANCHES, q->count); child++) {
            best = precedes(q->heap[child], q->heap[best]) ? child : best;
        }
        if (!precedes(q->heap[best], it)) {
            break;
        }
        put(q, at, q->heap[best]);
        at = best;
    }
    put(q, at, it);
}

static void withdraw(queue *q, uint32_t contact) {
    const uint32_t at = q->place[contact];
    q->place[contact] = END;
    if (at != END && at < --q->count) {
        settle(q, at, q->heap[q->count]);
    }
}

/* Weighs a contact, and queues it if it is not queued. */
static void weigh(queue *q, uint32_t contact) {
    const gpyr_adjacency *it = &q->graph->contacts[contact];
    const double cost = q->linkage.cost(q->linkage.user, q->graph, contact);
    const int64_t size = q->linkage.by_contact ? 0 : q->graph->size[it->a] + q->graph->size[it->b];
    q->failed |= isnan(cost);
    settle(q, q->place[contact] == END ? q->count++ : q->place[contact],
           (item){cost, (uint32_t)size, contact});
}

static inline int64_t *region_of(const queue *q, uint32_t half) {
    return half % 2 ? &q->graph->contacts[half / 2].b : &q->graph->contacts[half / 2].a;
}

/* The first live half from a link of a list on. */
static inline uint32_t live(const queue *q, uint32_t *link) {
    while (*link != END && q->graph->contacts[*link / 2].size == 0) {
        *link = q->next[*link];
    }
    return *link;
}

static void discard(queue *q, uint32_t contact) {
    gpyr_adjacency *it = &q->graph->contacts[contact];
    withdraw(q, contact);
    it->size = 0;
    q->degree[it->a]--;
    q->degree[it->b]--;
}

static void attach(queue *q, uint32_t half, int64_t region) {
    *region_of(q, half) = region;
    q->next[half] = q->head[region];
    q->head[region] = half;
    q->degree[region]++;
}

/* The contact of two regions, or END; it looks through the shorter list. */
static uint32_t find_contact(const queue *q, int64_t a, int64_t b) {
    const int64_t from = q->degree[a] < q->degree[b] ? a : b;
    for (uint32_t half = live(q, &q->head[from]); half != END; half = live(q, &q->next[half])) {
        if (*region_of(q, half ^ 1) == a + b - from) {
            return half / 2;
        }
    }
    return END;
}

static void merge(queue *q, uint32_t contact) {
    gp_graph *graph = q->graph;
    const gpyr_adjacency across = graph->contacts[contact];
    const int64_t whole = q->degree[across.a] < q->degree[across.b] ? across.b : across.a;
    const int64_t part = across.a + across.b - whole;
    discard(q, contact);
    if (q->linkage.absorb) {
        q->linkage.absorb(q->linkage.user, graph, whole, part, across.size);
    }
    gp_graph_pool(graph, whole, part);
    for (uint32_t half = 0; (half = live(q, &q->head[part])) != END;) {
        const uint32_t twin = find_contact(q, whole, *region_of(q, half ^ 1));
        q->head[part] = q->next[half];
        if (twin == END) {
            attach(q, half, whole);
            continue;
        }
        gp_graph_fuse(graph, twin, graph->contacts[half / 2].size,
                      gp_graph_values(graph, half / 2));
        discard(q, half / 2);
        if (q->linkage.by_contact || q->place[twin] == END) {
            weigh(q, twin);
        }
    }
    for (uint32_t half = live(q, &q->head[whole]); half != END && !q->linkage.by_contact;
         half = live(q, &q->next[half])) {
        if (q->place[half / 2] != END) {
            weigh(q, half / 2);
        }
    }
}

static gpyr_status empty_queue(gpyr_context *context, queue *q, gp_merger *merger) {
    const gp_graph *graph = q->graph;
    const double threshold = merger->options->threshold > 0 ? merger->options->threshold : INFINITY;
    for (int64_t turn = 0; q->count > 0 && !q->failed && !gp_merger_is_done(merger); turn++) {
        const item top = q->heap[0];
        if (top.cost > threshold || top.cost == INFINITY) {
            break;
        }
        if (turn % REPORT_EVERY == 0) {
            GP_TRY(gp_progress(context, "merging", merger->merges->count, merger->most));
        }
        const int64_t a = graph->contacts[top.contact].a, b = graph->contacts[top.contact].b;
        if (gp_merger_try(merger, graph->first[a], graph->first[b], top.cost)) {
            merge(q, top.contact);
        } else {
            withdraw(q, top.contact);
        }
    }
    return q->failed ? GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the cost of a merge is NaN")
                     : GPYR_OK;
}

static gpyr_status run(gpyr_context *context, queue *q, gp_merger *merger) {
    const gp_graph *graph = q->graph;
    for (int64_t region = 0; region <= graph->region_count; region++) {
        q->head[region] = END;
    }
    for (uint32_t contact = 0; contact < graph->contact_count; contact++) {
        attach(q, 2 * contact, graph->contacts[contact].a);
        attach(q, 2 * contact + 1, graph->contacts[contact].b);
        q->place[contact] = END;
    }
    for (int64_t before = -1; before < merger->merges->count && !gp_merger_is_done(merger);) {
        before = merger->merges->count;
        for (uint32_t contact = 0; contact < graph->contact_count; contact++) {
            if (graph->contacts[contact].size > 0 && q->place[contact] == END) {
                weigh(q, contact);
            }
        }
        GP_TRY(empty_queue(context, q, merger));
    }
    return GPYR_OK;
}

gpyr_status gp_merge_greedily(gpyr_context *context, gp_graph *graph, gp_merger *merger,
                              gp_linkage linkage) {
    GP_TRY(gp_graph_read(context, graph));
    queue q = {.graph = graph,
               .linkage = linkage,
               .heap = gp_alloc(context, graph->contact_count, sizeof *q.heap),
               .place = gp_alloc(context, graph->contact_count, sizeof *q.place),
               .next = gp_alloc(context, 2 * graph->contact_count, sizeof *q.next),
               .head = gp_alloc(context, graph->region_count + 1, sizeof *q.head),
               .degree = gp_alloc_zeroed(context, graph->region_count + 1, sizeof *q.degree)};
    const gpyr_status status = q.heap && q.place && q.next && q.head && q.degree
                                   ? run(context, &q, merger)
                                   : GPYR_ERROR_MEMORY;
    gp_free(q.heap);
    gp_free(q.place);
    gp_free(q.next);
    gp_free(q.head);
    gp_free(q.degree);
    return status;
}
