/* The ways in which a rule can merge many regions at once. Each makes its merges cheapest first.
 *
 * Decimation elects survivors greedily by priority, which gives a maximal independent set: no two
 * touch, and every other region has one to join. */
#include "levels/irregular/round/round.h"

#include <stdlib.h>

/* An item to sort by key, then by rank, then by id. */
typedef struct entry {
    double key;
    uint32_t rank, id;
} entry;

static int compare_entries(const void *left, const void *right) {
    const entry *a = left, *b = right;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    return a->rank != b->rank ? (a->rank < b->rank ? -1 : 1) : (a->id > b->id) - (a->id < b->id);
}

static gpyr_status require_numbers(gpyr_context *context, const double *values, int64_t first,
                                   int64_t end, const char *what) {
    for (int64_t k = first; k < end; k++) {
        if (isnan(values[k])) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the %s %" PRId64 " is NaN", what, k);
        }
    }
    return GPYR_OK;
}

/* By region, an offer of a contact to merge across; it stands only if none so far is as cheap. */
static entry *create_choices(gpyr_context *context, const gpyr_round *round) {
    entry *choices = gp_alloc(context, round->region_count + 1, sizeof *choices);
    for (int64_t region = 0; choices && region <= round->region_count; region++) {
        choices[region] = (entry){.key = INFINITY};
    }
    return choices;
}

static void offer(entry *choice, double cost, int64_t contact) {
    if (cost < choice->key) {
        *choice = (entry){.key = cost, .id = (uint32_t)contact};
    }
}

/* Makes offers of contacts, which are in the order of those, and releases them. With `singly`, only
 * where one of the two regions has not merged yet. */
static gpyr_status merge_offers(gpyr_context *context, gpyr_round *round, gp_offer *offers,
                                int64_t count, bool singly) {
    uint64_t *merged = gp_bits_create(context, singly ? round->region_count + 1 : 0);
    const gpyr_status status =
        offers && merged ? gp_offers_sort(context, offers, count) : GPYR_ERROR_MEMORY;
    for (int64_t k = 0; k < count && status == GPYR_OK; k++) {
        const gpyr_adjacency *it = &round->contacts[offers[k].a];
        if (!singly) {
            gpyr_round_merge_at(round, offers[k].a, offers[k].cost);
        } else if (!(gp_bits_has(merged, it->a) && gp_bits_has(merged, it->b)) &&
                   gpyr_round_merge_at(round, offers[k].a, offers[k].cost)) {
            gp_bits_add(merged, it->a);
            gp_bits_add(merged, it->b);
        }
    }
    gp_free(merged);
    gp_free(offers);
    return status;
}

static gpyr_status merge_choices(gpyr_context *context, gpyr_round *round, const entry *choices) {
    gp_offer *offers = gp_alloc(context, round->region_count, sizeof *offers);
    int64_t count = 0;
    for (uint32_t k = 0; offers && k < round->contact_count; k++) {
        const entry *a = &choices[round->contacts[k].a], *b = &choices[round->contacts[k].b];
        const entry *chooser = a->id == k && a->key < INFINITY ? a : b;
        if (chooser->id == k && chooser->key < INFINITY) {
            offers[count++] = (gp_offer){chooser->key, k, 0};
        }
    }
    return merge_offers(context, round, offers, count, false);
}

/* Each region takes the cheapest contact that the constraints allow; `cost` is NULL for distances.
 */
static gpyr_status merge_allowed(gpyr_context *context, gpyr_round *round, const double *cost) {
    gp_offer *offers = gp_alloc(context, round->contact_count, sizeof *offers);
    int64_t count = 0;
    for (uint32_t k = 0; offers && k < round->contact_count; k++) {
        const gpyr_adjacency *it = &round->contacts[k];
        offers[count] = (gp_offer){cost ? cost[k] : gpyr_round_distance(round, it->a, it->b), k, 0};
        count += offers[count].cost < INFINITY;
    }
    return merge_offers(context, round, offers, count, true);
}

gpyr_status gpyr_round_merge_chosen(gpyr_context *context, gpyr_round *round, const bool *chosen,
                                    const double *cost) {
    GP_TRY(require_numbers(context, cost, 0, cost ? round->contact_count : 0, "cost of contact"));
    int64_t count = 0;
    for (int64_t k = 0; k < round->contact_count; k++) {
        count += chosen[k];
    }
    gp_offer *offers = gp_alloc(context, count, sizeof *offers);
    for (uint32_t k = 0, at = 0; offers && at < count; k++) {
        if (chosen[k]) {
            offers[at++] = (gp_offer){cost ? cost[k] : round->contacts[k].contrast, k, 0};
        }
    }
    return merge_offers(context, round, offers, count, false);
}

gpyr_status gpyr_round_merge_cheapest(gpyr_context *context, gpyr_round *round,
                                      const double *cost) {
    GP_TRY(require_numbers(context, cost, 0, round->contact_count, "cost of contact"));
    if (gp_merger_is_constrained(gp_round_of(round)->merger)) {
        return merge_allowed(context, round, cost);
    }
    entry *choices = create_choices(context, round);
    if (!choices) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < round->contact_count; k++) {
        offer(&choices[round->contacts[k].a], cost[k], k);
        offer(&choices[round->contacts[k].b], cost[k], k);
    }
    const gpyr_status status = merge_choices(context, round, choices);
    gp_free(choices);
    return status;
}

typedef enum standing { SURVIVES, YIELDS, ABSORBS } standing;

typedef struct election {
    entry *entries;
    int64_t *starts; /* region r has the neighbours from starts[r] up to starts[r + 1] */
    uint32_t *neighbours;
    uint8_t *standings;
} election;

static void list_neighbours(const gpyr_round *round, election *e) {
    for (int64_t k = 0; k < round->contact_count; k++) {
        e->starts[round->contacts[k].a]++;
        e->starts[round->contacts[k].b]++;
    }
    for (int64_t region = 0; region <= round->region_count; region++) {
        e->starts[region + 1] += e->starts[region];
    }
    for (int64_t k = 0; k < round->contact_count; k++) {
        const gpyr_adjacency *contact = &round->contacts[k];
        e->neighbours[--e->starts[contact->a]] = (uint32_t)contact->b;
        e->neighbours[--e->starts[contact->b]] = (uint32_t)contact->a;
    }
}

/* Returns the number of survivors. */
static int64_t elect(gpyr_round *round, const double *priority, election *e) {
    for (int64_t region = 1; region <= round->region_count; region++) {
        const uint32_t luck = (uint32_t)(gp_random(gp_round_of(round)->stream) >> 32);
        e->entries[region - 1] = (entry){-priority[region], luck, (uint32_t)region};
    }
    qsort(e->entries, (size_t)round->region_count, sizeof *e->entries, compare_entries);
    int64_t survivors = 0;
    for (int64_t k = 0; k < round->region_count; k++) {
        const uint32_t region = e->entries[k].id;
        if (e->standings[region] == SURVIVES) {
            survivors++;
            for (int64_t at = e->starts[region]; at < e->starts[region + 1]; at++) {
                e->standings[e->neighbours[at]] = YIELDS;
            }
        }
    }
    return survivors;
}

/* Each region of one standing chooses its nearest neighbour among those of other standings. */
static void choose(const gpyr_round *round, const uint8_t *standings, standing who,
                   entry *choices) {
    for (int64_t k = 0; k < round->contact_count; k++) {
        const int64_t a = round->contacts[k].a, b = round->contacts[k].b;
        if ((standings[a] == who) != (standings[b] == who)) {
            offer(&choices[standings[a] == who ? a : b], gpyr_round_distance(round, a, b), k);
        }
    }
}

static gpyr_status decimate(gpyr_context *context, gpyr_round *round, const double *priority,
                            election *e, entry *choices) {
    list_neighbours(round, e);
    const int64_t yielding = round->region_count - elect(round, priority, e);
    choose(round, e->standings, YIELDS, choices);
    /* Few yield about a hub with many leaves, and the pyramid would grow tall. Then the survivors
     * that absorb nothing join a neighbour too. */
    if (8 * yielding < round->region_count) {
        for (int64_t region = 1; region <= round->region_count; region++) {
            if (e->standings[region] == YIELDS) {
                const gpyr_adjacency *contact = &round->contacts[choices[region].id];
                e->standings[contact->a + contact->b - region] = ABSORBS;
            }
        }
        choose(round, e->standings, SURVIVES, choices);
    }
    GP_TRY(merge_choices(context, round, choices));
    /* A constraint may have refused most choices, or all, while others are open. */
    const gp_round *own = gp_round_of(round);
    return gp_merger_is_constrained(own->merger) && 8 * own->merges < round->region_count
               ? merge_allowed(context, round, NULL)
               : GPYR_OK;
}

gpyr_status gpyr_round_decimate(gpyr_context *context, gpyr_round *round, const double *priority) {
    const int64_t regions = round->region_count;
    GP_TRY(require_numbers(context, priority, 1, regions + 1, "priority of region"));
    election e = {gp_alloc(context, regions, sizeof *e.entries),
                  gp_alloc_zeroed(context, regions + 2, sizeof *e.starts),
                  gp_alloc(context, 2 * round->contact_count, sizeof *e.neighbours),
                  gp_alloc_zeroed(context, regions + 1, sizeof *e.standings)};
    entry *choices = create_choices(context, round);
    const bool ready = e.entries && e.starts && e.neighbours && e.standings && choices;
    const gpyr_status status =
        ready ? decimate(context, round, priority, &e, choices) : GPYR_ERROR_MEMORY;
    gp_free(e.entries);
    gp_free(e.starts);
    gp_free(e.neighbours);
    gp_free(e.standings);
    gp_free(choices);
    return status;
}
