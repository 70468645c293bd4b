/* Isomorphism of maps. The image of one dart fixes that of its whole component, so the work lies in
 * trying few images: darts are coloured by their surroundings, and only equal colours are tried.
 *
 * A colour hashes only what an isomorphism keeps: the lengths of cycles, then the colours of
 * neighbours. So unequal colours rule an image out, while a match is always proved by walking the
 * component, and a collision costs only time. Colours cannot tell apart the darts of a symmetric
 * map; there the automorphisms found on the way rule out whole classes of images. */
#include "gmap/invariants.h"

#include <stdlib.h>
#include <string.h>

enum { COLOUR_ROUNDS = 4 };

#define UNSET UINT32_MAX

typedef struct component {
    uint64_t colour; /* the sum of its darts' */
    uint32_t begin, size;
} component;

/* A map renumbered so that each component is a range of darts. */
typedef struct coloured {
    gpyr_map *map;
    uint64_t *colours;     /* by dart */
    component *components; /* in the order of size and colour */
    int64_t count, capacity;
} coloured;

static uint64_t mix(uint64_t colour, uint64_t more) {
    uint64_t state = colour * 31 + more;
    return gp_random(&state);
}

static gpyr_status add_component(gpyr_context *context, const gpyr_map *map, const gpyr_list *darts,
                                 uint32_t *number, coloured *s) {
    GP_TRY(gp_reserve(context, &s->components, &s->capacity, s->count + 1, sizeof(component)));
    const component last = s->count ? s->components[s->count - 1] : (component){0};
    const uint32_t begin = last.begin + last.size;
    s->components[s->count++] = (component){0, begin, (uint32_t)darts->count};
    for (uint32_t k = 0; k < darts->count; k++) {
        number[darts->items[k]] = begin + k;
    }
    for (uint32_t k = 0; k < darts->count; k++) {
        for (int i = 0; i <= map->dimension; i++) {
            gp_row(s->map, begin + k)[i] = number[gp_alpha(map, i, darts->items[k])];
        }
    }
    return GPYR_OK;
}

static gpyr_status renumber(gpyr_context *context, const gpyr_map *map, coloured *s) {
    GP_TRY(gp_map_allocate(context, map->dimension, map->count, &s->map));
    uint32_t *number = gp_alloc(context, map->limit, sizeof *number);
    uint64_t *seen = number ? gp_bits_create(context, map->limit) : NULL;
    gpyr_list darts = {0};
    gpyr_status status = seen ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (gpyr_dart d = gp_seek(map, 0, map->limit); status == GPYR_OK && d < map->limit;
         d = gp_seek(map, d + 1, map->limit)) {
        if (!gp_bits_has(seen, d)) {
            status = gp_orbit_sweep(context, map, gp_all_involutions(map), d, seen, &darts);
            status = status == GPYR_OK ? add_component(context, map, &darts, number, s) : status;
        }
    }
    gpyr_list_free(&darts);
    gp_free(seen);
    gp_free(number);
    return status;
}

/* Mixes into each dart's colour the length of its cycle under alpha_i alpha_(i+1). */
static void colour_by_cycles(const coloured *s, int i, uint64_t *lengths) {
    const gpyr_map *map = s->map;
    memset(lengths, 0, (size_t)map->count * sizeof *lengths);
    for (uint32_t first = 0; first < map->count; first++) {
        uint64_t length = 0;
        for (uint32_t d = first; !lengths[d]; d = gp_row(map, gp_row(map, d)[i])[i + 1]) {
            lengths[d] = 1;
            length++;
        }
        uint32_t d = first;
        for (uint64_t k = 0; k < length; k++, d = gp_row(map, gp_row(map, d)[i])[i + 1]) {
            s->colours[d] = mix(s->colours[d], length);
        }
    }
}

static void colour_by_neighbours(const coloured *s, uint64_t *old) {
    memcpy(old, s->colours, (size_t)s->map->count * sizeof *old);
    for (uint32_t d = 0; d < s->map->count; d++) {
        const uint32_t *row = gp_row(s->map, d);
        for (int i = 0; i <= s->map->dimension; i++) {
            s->colours[d] = mix(s->colours[d], row[i] == d ? 1 : old[row[i]]);
        }
    }
}

static int compare_components(const void *left, const void *right) {
    const component *a = left;
    const component *b = right;
    if (a->size != b->size) {
        return a->size < b->size ? -1 : 1;
    }
    return (a->colour > b->colour) - (a->colour < b->colour);
}

static gpyr_status colour_map(gpyr_context *context, const gpyr_map *map, coloured *s) {
    GP_TRY(renumber(context, map, s));
    s->colours = gp_alloc_zeroed(context, map->count, sizeof *s->colours);
    uint64_t *scratch = s->colours ? gp_alloc(context, map->count, sizeof *scratch) : NULL;
    if (!scratch) {
        return GPYR_ERROR_MEMORY;
    }
    for (int i = 0; i < map->dimension; i++) {
        colour_by_cycles(s, i, scratch);
    }
    for (int round = 0; round < COLOUR_ROUNDS; round++) {
        colour_by_neighbours(s, scratch);
    }
    gp_free(scratch);
    for (component *c = s->components; c < s->components + s->count; c++) {
        for (uint32_t d = c->begin; d < c->begin + c->size; d++) {
            c->colour += s->colours[d];
        }
    }
    qsort(s->components, (size_t)s->count, sizeof(component), compare_components);
    return GPYR_OK;
}

typedef struct search {
    coloured a, b;
    uint32_t *image;    /* by dart; all UNSET between attempts */
    uint32_t *queue;    /* the darts that the last attempt reached */
    uint32_t *symmetry; /* a forest that joins darts of b which an automorphism exchanges */
    int64_t matched;    /* components */
    int64_t unreported; /* darts reached since progress was last reported */
} search;

/* Tries to extend start -> target over a component of `from`. Onto a component of the same size,
 * that is a bijection. A success from b to itself is recorded as a symmetry. */
static bool extends(search *s, const coloured *from, uint32_t start, uint32_t target) {
    int64_t count = 1;
    s->queue[0] = start;
    s->image[start] = target;
    bool fits = true;
    for (int64_t next = 0; fits && next < count; next++) {
        const uint32_t d = s->queue[next];
        const uint32_t *row = gp_row(from->map, d);
        const uint32_t *wanted = gp_row(s->b.map, s->image[d]);
        fits = from->colours[d] == s->b.colours[s->image[d]];
        for (int i = 0; fits && i <= from->map->dimension; i++) {
            if (s->image[row[i]] == UNSET) {
                s->image[row[i]] = wanted[i];
                s->queue[count++] = row[i];
            }
            fits = s->image[row[i]] == wanted[i];
        }
    }
    for (int64_t k = 0; k < count; k++) {
        if (fits && from == &s->b) {
            gp_forest_join(s->symmetry, s->queue[k], s->image[s->queue[k]]);
        }
        s->image[s->queue[k]] = UNSET;
    }
    s->unreported += count;
    return fits;
}

/* A dart of a component of `a` whose colour few others there share. */
static uint32_t rare_dart(const search *s, component c) {
    uint32_t *tally = memset(s->queue, 0, c.size * sizeof *tally);
    const uint64_t *colours = s->a.colours + c.begin;
    for (uint32_t k = 0; k < c.size; k++) {
        tally[colours[k] % c.size]++;
    }
    uint32_t best = 0;
    for (uint32_t k = 1; k < c.size; k++) {
        best = tally[colours[k] % c.size] < tally[colours[best] % c.size] ? k : best;
    }
    return c.begin + best;
}

/* A target that a symmetry takes to an earlier one would fail as that did, so it is not tried. */
static gpyr_status match_component(gpyr_context *context, search *s, uint32_t start, component c,
                                   bool *found) {
    uint32_t failed = UNSET;
    for (uint32_t d = c.begin; !*found && d < c.begin + c.size; d++) {
        if (s->b.colours[d] != s->a.colours[start] || gp_forest_find(s->symmetry, d) != d ||
            (failed != UNSET && extends(s, &s->b, failed, d))) {
            continue;
        }
        *found = extends(s, &s->a, start, d);
        failed = failed == UNSET ? d : failed;
        if (s->unreported > 1 << 20) {
            s->unreported = 0;
            GP_TRY(gp_progress(context, "comparing maps", s->matched, s->a.count));
        }
    }
    return GPYR_OK;
}

/* Brings a partner for each component of `a` to the same place among those of `b`. */
static gpyr_status match_all(gpyr_context *context, search *s, bool *found) {
    component *others = s->b.components;
    for (*found = s->a.count == s->b.count; *found && s->matched < s->a.count; s->matched++) {
        const component c = s->a.components[s->matched];
        const uint32_t start = rare_dart(s, c);
        *found = false;
        for (int64_t k = s->matched;
             !*found && k < s->b.count && compare_components(&c, &others[k]) == 0; k++) {
            const component other = others[k];
            GP_TRY(match_component(context, s, start, other, found));
            others[k] = others[s->matched];
            others[s->matched] = other;
        }
    }
    return GPYR_OK;
}

static gpyr_status compare(gpyr_context *context, const gpyr_map *a, const gpyr_map *b, search *s,
                           bool *found) {
    GP_TRY(colour_map(context, a, &s->a));
    GP_TRY(colour_map(context, b, &s->b));
    s->image = gp_alloc(context, a->count, sizeof *s->image);
    s->queue = s->image ? gp_alloc(context, a->count, sizeof *s->queue) : NULL;
    s->symmetry = s->queue ? gp_forest_create(context, a->count) : NULL;
    if (!s->symmetry) {
        return GPYR_ERROR_MEMORY;
    }
    memset(s->image, 0xff, (size_t)a->count * sizeof *s->image);
    return match_all(context, s, found);
}

static void free_coloured(coloured *s) {
    gpyr_map_free(s->map);
    gp_free(s->colours);
    gp_free(s->components);
}

gpyr_status gpyr_map_isomorphic(gpyr_context *context, const gpyr_map *a, const gpyr_map *b,
                                bool *isomorphic) {
    bool found = a->dimension == b->dimension && a->count == b->count;
    search s = {0};
    const gpyr_status status = found && a->count ? compare(context, a, b, &s, &found) : GPYR_OK;
    free_coloured(&s.a);
    free_coloured(&s.b);
    gp_free(s.image);
    gp_free(s.queue);
    gp_free(s.symmetry);
    if (status == GPYR_OK) {
        *isomorphic = found;
    }
    return status;
}
