/* What a rule can call. Merging changes no map: it joins two regions in a forest, which the round
 * applies when the rule returns. Only contacts are merged across, so each group is connected.
 *
 * Decimation elects survivors greedily by priority, which gives a maximal independent set: no two
 * touch, and every other region has one to join. */
#include "levels/irregular/round/round.h"

#include <math.h>
#include <stdlib.h>

static gp_round *inside(gpyr_round *round) {
    return (gp_round *)round;
}

static bool has_region(const gpyr_round *round, int64_t region) {
    return region >= 1 && region <= round->region_count;
}

static int64_t merges_left(gpyr_round *round) {
    return round->region_count - inside(round)->merges - gp_max(1, round->options->target_regions);
}

void *gpyr_round_allocate(gpyr_context *context, gpyr_round *round, int64_t count, size_t size) {
    gp_round *own = inside(round);
    if (gp_reserve(context, &own->blocks, &own->block_capacity, own->block_count + 1,
                   sizeof *own->blocks) != GPYR_OK) {
        return NULL;
    }
    return own->blocks[own->block_count++] = gp_alloc_zeroed(context, count, size);
}

void gp_round_release_blocks(gp_round *round) {
    for (int64_t k = 0; k < round->block_count; k++) {
        gp_free(round->blocks[k]);
    }
    gp_free(round->blocks);
}

bool gpyr_round_merge(gpyr_round *round, int64_t contact) {
    if (contact < 0 || contact >= round->contact_count || merges_left(round) <= 0) {
        return false;
    }
    const gpyr_adjacency *pair = &round->contacts[contact];
    const bool merged = gp_forest_join(inside(round)->groups, (uint32_t)pair->a, (uint32_t)pair->b);
    inside(round)->merges += merged;
    return merged;
}

int64_t gpyr_round_group(gpyr_round *round, int64_t region) {
    if (!has_region(round, region)) {
        return GPYR_NONE;
    }
    return gp_forest_find(inside(round)->groups, (uint32_t)region);
}

double gpyr_round_distance(const gpyr_round *round, int64_t a, int64_t b) {
    if (!has_region(round, a) || !has_region(round, b)) {
        return NAN;
    }
    double squares = 0;
    for (int c = 0; c < round->channels; c++) {
        const double gap =
            round->mean[a * round->channels + c] - round->mean[b * round->channels + c];
        squares += gap * gap;
    }
    return sqrt(squares);
}

double gpyr_round_random(gpyr_round *round) {
    return (double)(gp_random(inside(round)->stream) >> 11) * 0x1p-53;
}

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

/* The order matters only if the target is reached on the way. */
static void merge_choices(gpyr_round *round, entry *choices) {
    if (round->options->target_regions > 1) {
        qsort(choices + 1, (size_t)round->region_count, sizeof *choices, compare_entries);
    }
    for (int64_t k = 1; k <= round->region_count; k++) {
        if (choices[k].key < INFINITY) {
            gpyr_round_merge(round, choices[k].id);
        }
    }
}

gpyr_status gpyr_round_merge_cheapest(gpyr_context *context, gpyr_round *round,
                                      const double *cost) {
    GP_TRY(require_numbers(context, cost, 0, round->contact_count, "cost of contact"));
    entry *choices = create_choices(context, round);
    if (!choices) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < round->contact_count; k++) {
        offer(&choices[round->contacts[k].a], cost[k], k);
        offer(&choices[round->contacts[k].b], cost[k], k);
    }
    merge_choices(round, choices);
    gp_free(choices);
    return GPYR_OK;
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
        const uint32_t luck = (uint32_t)(gp_random(inside(round)->stream) >> 32);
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

static void decimate(gpyr_round *round, const double *priority, election *e, entry *choices) {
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
    merge_choices(round, choices);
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
    if (ready) {
        decimate(round, priority, &e, choices);
    }
    gp_free(e.entries);
    gp_free(e.starts);
    gp_free(e.neighbours);
    gp_free(e.standings);
    gp_free(choices);
    return ready ? GPYR_OK : GPYR_ERROR_MEMORY;
}
