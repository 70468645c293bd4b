/* The fronts of search.h. A region's id stays with its largest part, and the others get new ones.
 * The last open front of a cluster therefore stops, unless the pixels not yet found are no more
 * than a part that is already whole: then it is cheap to finish, and may be the one to change its
 * id. */
#include "levels/edit/search.h"

#define NO_VISIT UINT32_MAX

/* But for `up` and `cluster`, its fields count only while it is a root. */
typedef struct gp_front {
    uint32_t up;         /* union-find of the fronts that have met */
    uint32_t cluster;    /* union-find of the clusters */
    uint32_t open;       /* in the root of a cluster, how many of its fronts have pixels queued */
    uint32_t head, tail; /* of the queue; NO_VISIT once the part is whole */
    uint32_t loss;
    uint32_t region; /* the new one, once it has been given */
    int64_t size, first_pixel;
} front;

/* A region that may fall apart. */
typedef struct gp_loss {
    uint32_t region;
    int64_t unfound; /* its pixels that stay and are not in a whole part */
    int64_t best;    /* the front of the whole part that would keep the id, or GPYR_NONE */
} loss;

static uint32_t root_of(front *fronts, uint32_t i) {
    while (fronts[i].up != i) {
        i = fronts[i].up = fronts[fronts[i].up].up;
    }
    return i;
}

static uint32_t cluster_of(front *fronts, uint32_t i) {
    while (fronts[i].cluster != i) {
        i = fronts[i].cluster = fronts[fronts[i].cluster].cluster;
    }
    return i;
}

/* Returns the root of the union. */
static uint32_t join_clusters(front *fronts, uint32_t a, uint32_t b) {
    a = cluster_of(fronts, a);
    b = cluster_of(fronts, b);
    if (a != b) {
        fronts[b].cluster = a;
        fronts[a].open += fronts[b].open;
    }
    return a;
}

static gpyr_status find_loss(gp_search *search, uint32_t region, uint32_t *slot) {
    gpyr_context *context = search->plan->context;
    int64_t found = gp_table_get(&search->slots, region);
    if (found == GPYR_NONE) {
        found = search->loss_count;
        GP_TRY(gp_reserve(context, &search->losses, &search->loss_capacity, found + 1,
                          sizeof *search->losses));
        GP_TRY(gp_table_put(context, &search->slots, region, found));
        search->losses[search->loss_count++] =
            (loss){region, search->plan->editor->regions[region].size, GPYR_NONE};
    }
    *slot = (uint32_t)found;
    return GPYR_OK;
}

/* Visits a pixel for a front, and adds it to the queue. */
static gpyr_status reach(gp_search *search, uint32_t index, int64_t pixel) {
    gp_plan *plan = search->plan;
    front *at = &search->fronts[index];
    const uint32_t visit = (uint32_t)plan->visit_count;
    GP_TRY(
        gp_plan_visit(plan, pixel, plan->editor->regions[search->losses[at->loss].region].label));
    gp_visit *visits = plan->editor->visits;
    visits[visit].front = index;
    visits[visit].next = NO_VISIT;
    *(at->head == NO_VISIT ? &at->head : &visits[at->tail].next) = visit;
    at->tail = visit;
    at->size++;
    at->first_pixel = gp_min(at->first_pixel, pixel);
    return GPYR_OK;
}

gpyr_status gp_search_seed(gp_search *search, int64_t pixel, int64_t *cluster) {
    gp_plan *plan = search->plan;
    if (gp_visit_of(plan->editor, pixel) == GPYR_NONE) {
        const uint32_t i = (uint32_t)search->front_count;
        uint32_t slot = 0;
        search->base = plan->visit_count - i;
        GP_TRY(find_loss(search, gp_region_at(plan->editor, pixel), &slot));
        GP_TRY(gp_reserve(plan->context, &search->fronts, &search->front_capacity, i + 1,
                          sizeof *search->fronts));
        search->fronts[search->front_count++] = (front){
            .up = i, .cluster = i, .open = 1, .head = NO_VISIT, .loss = slot, .first_pixel = pixel};
        GP_TRY(reach(search, i, pixel));
    }
    const uint32_t index = plan->editor->visits[gp_visit_of(plan->editor, pixel)].front;
    *cluster =
        *cluster == GPYR_NONE ? index : join_clusters(search->fronts, (uint32_t)*cluster, index);
    return GPYR_OK;
}

/* A whole part has seen all its neighbours, so the front that is met has a queue. */
static void meet(gp_search *search, uint32_t index, uint32_t other) {
    front *fronts = search->fronts;
    front *at = &fronts[index];
    front *met = &fronts[other];
    *(at->head == NO_VISIT ? &at->head : &search->plan->editor->visits[at->tail].next) = met->head;
    at->tail = met->tail;
    at->size += met->size;
    at->first_pixel = gp_min(at->first_pixel, met->first_pixel);
    met->up = index;
    fronts[join_clusters(fronts, index, other)].open--;
}

static void close_front(gp_search *search, uint32_t index) {
    const front *at = &search->fronts[index];
    loss *lost = &search->losses[at->loss];
    const front *best = lost->best == GPYR_NONE ? NULL : &search->fronts[lost->best];
    search->fronts[cluster_of(search->fronts, index)].open--;
    lost->unfound -= at->size;
    if (!best || at->size > best->size ||
        (at->size == best->size && at->first_pixel < best->first_pixel)) {
        lost->best = index;
    }
}

static bool is_barred(const gp_search *search, int64_t pixel, int towards) {
    return search->barriers &&
           gp_table_get(search->barriers, gp_pixel_arc(search->plan->editor, pixel, towards)) !=
               GPYR_NONE;
}

static gpyr_status step(gp_search *search, uint32_t index) {
    const gpyr_editor *editor = search->plan->editor;
    front *at = &search->fronts[index];
    const uint32_t region = search->losses[at->loss].region;
    const int64_t from = editor->visits[at->head].pixel;
    at->head = editor->visits[at->head].next;
    const gp_around around = gp_around_pixel(editor, from);
    for (int k = 0; k < around.count; k++) {
        const int64_t pixel = around.pixel[k];
        if (pixel == GPYR_NONE || gp_region_at(editor, pixel) != region ||
            is_barred(search, from, k)) {
            continue;
        }
        const int64_t visit = gp_visit_of(editor, pixel);
        if (visit == GPYR_NONE) {
            GP_TRY(reach(search, index, pixel));
        } else if (visit >= search->base) {
            const uint32_t other = root_of(search->fronts, editor->visits[visit].front);
            if (other != index) {
                meet(search, index, other);
            }
        }
    }
    if (at->head == NO_VISIT) {
        close_front(search, index);
    }
    return GPYR_OK;
}

/* Whether the id of a region goes to a whole part, or may: the rest is no larger. */
static bool rest_is_small(const gp_search *search, const loss *lost) {
    return lost->best != GPYR_NONE && lost->unfound <= search->fronts[lost->best].size;
}

static bool must_go_on(gp_search *search, uint32_t index) {
    front *fronts = search->fronts;
    const front *at = &fronts[index];
    return at->up == index && at->head != NO_VISIT &&
           (fronts[cluster_of(fronts, index)].open > 1 ||
            rest_is_small(search, &search->losses[at->loss]));
}

static gpyr_status spread(gp_search *search, uint32_t *live) {
    int64_t count = search->front_count;
    for (int64_t i = 0; i < count; i++) {
        live[i] = (uint32_t)i;
    }
    while (count > 0) {
        int64_t kept = 0;
        for (int64_t i = 0; i < count; i++) {
            if (must_go_on(search, live[i])) {
                GP_TRY(step(search, live[i]));
                live[kept++] = live[i];
            }
        }
        count = kept;
    }
    return GPYR_OK;
}

static gpyr_status send_parts(gp_search *search) {
    gp_plan *plan = search->plan;
    for (int64_t i = search->base; i < plan->visit_count; i++) {
        gp_visit *visit = &plan->editor->visits[i];
        const uint32_t index = root_of(search->fronts, visit->front);
        front *part = &search->fronts[index];
        const loss *lost = &search->losses[part->loss];
        if (part->head != NO_VISIT || (lost->unfound == 0 && lost->best == index)) {
            continue;
        }
        if (part->region == 0) {
            GP_TRY(search->relabel ? gp_plan_unlabelled_region(plan, &part->region)
                                   : gp_plan_region(plan, visit->label, &part->region));
        }
        gp_plan_send(plan, visit, part->region);
    }
    return GPYR_OK;
}

static gpyr_status find_parts(gp_search *search, uint32_t *live) {
    const gpyr_editor *editor = search->plan->editor;
    for (int64_t i = 0; i < search->base; i++) {
        const int64_t slot =
            gp_table_get(&search->slots, gp_region_at(editor, editor->visits[i].pixel));
        if (slot != GPYR_NONE) {
            search->losses[slot].unfound--;
        }
    }
    /* A front that has stopped may prove to be in a small rest, and must then find all of it. */
    GP_TRY(spread(search, live));
    GP_TRY(spread(search, live));
    return send_parts(search);
}

gpyr_status gp_search_end(gp_search *search, gpyr_status status) {
    if (status == GPYR_OK && search->front_count > 0) {
        uint32_t *live = gp_alloc(search->plan->context, search->front_count, sizeof *live);
        status = live ? find_parts(search, live) : GPYR_ERROR_MEMORY;
        gp_free(live);
    }
    gp_free(search->fronts);
    gp_free(search->losses);
    gp_table_free(&search->slots);
    return status;
}
