/* Simplification that keeps the homology: the order in which cells are tried.
 *
 * A kernel holds the cells of one pass: the first that finds any, of the removals from dimension n
 * - 1 down and then the contractions from 1 up. A pass leaves the map alone and keeps only alpha_i
 * up to date, so each cell is judged (collapse.h) as if those before it had gone. Kernels are
 * applied until one is empty. */
#include "gmap/collapse.h"

#include <gpyr/homology.h>
#include <string.h>

/* A cell is tried again when it begins to dangle somewhere, but not so often that a large one makes
 * a pass quadratic. What is missed waits for the next kernel. */
enum { MAX_TRIES = 8, REPORT_EVERY = 1 << 14 };

/* One sweep over the cells of one dimension, for one operation. */
typedef struct pass {
    gpyr_kernel *kernel;
    gp_mark mark;
    gp_collapse collapse;
    uint64_t *seen; /* empty between candidates */
    uint8_t *tries; /* by dart */
    gpyr_list waiting;
    int64_t tried;
} pass;

/* Lists the cell of a dart as the candidate; `*allowed` tells whether its degree is two. */
static gpyr_status take_candidate(gpyr_context *context, pass *p, gpyr_dart dart, bool *allowed) {
    const gpyr_map *map = p->kernel->map;
    gpyr_list *cell = &p->collapse.cell;
    const unsigned involutions = gp_cell_involutions(map, gp_fate_of(p->mark).dimension);
    GP_TRY(gp_orbit_sweep(context, map, involutions, dart, p->seen, cell));
    *allowed = true;
    for (int64_t k = 0; k < cell->count; k++) {
        gp_bits_remove(p->seen, cell->items[k]);
        p->tries[cell->items[k]]++;
        *allowed = *allowed && gp_degree_is_two(map, p->mark, cell->items[k]);
    }
    return GPYR_OK;
}

/* Marks the candidate, links its neighbours past it, and queues those that now dangle. */
static gpyr_status accept_candidate(gpyr_context *context, pass *p) {
    gp_collapse *c = &p->collapse;
    gp_mark *marks = p->kernel->marks;
    for (int64_t k = 0; k < c->cell.count; k++) {
        marks[c->cell.items[k]] = p->mark;
    }
    p->kernel->marked += c->cell.count;
    const int64_t first_waiting = p->waiting.count;
    for (int64_t k = 0; k < c->cell.count; k++) {
        const uint32_t survivor = c->neighbour[c->cell.items[k]];
        if (marks[survivor]) {
            continue;
        }
        uint32_t *image = &c->neighbour[survivor];
        while (marks[*image]) {
            *image = c->neighbour[gp_collapse_alpha(c, c->i + 1, *image)];
        }
        if (gp_collapse_dangles(c, survivor)) {
            GP_TRY(gpyr_list_push(context, &p->waiting, survivor));
        }
    }
    /* With its count of tries, an entry is void once the cell has been tried through another. */
    for (int64_t k = first_waiting; k < p->waiting.count; k++) {
        p->waiting.items[k] = p->waiting.items[k] * (MAX_TRIES + 1) + p->tries[p->waiting.items[k]];
    }
    return GPYR_OK;
}

static gpyr_status try_cell(gpyr_context *context, pass *p, gpyr_dart dart) {
    bool goes = false;
    GP_TRY(take_candidate(context, p, dart, &goes));
    if (goes && !p->collapse.neighbour) {
        GP_TRY(gp_collapse_prepare(context, &p->collapse));
    }
    if (goes) {
        GP_TRY(gp_collapse_try(context, &p->collapse, &goes));
    }
    return goes ? accept_candidate(context, p) : GPYR_OK;
}

static gpyr_status sweep(gpyr_context *context, pass *p) {
    const gpyr_map *map = p->kernel->map;
    GPYR_FOR_EACH_DART (d, map) {
        if (p->tries[d]) {
            continue;
        }
        GP_TRY(try_cell(context, p, d));
        if (++p->tried % REPORT_EVERY == 0) {
            GP_TRY(gp_progress(context, "simplifying", d, map->limit));
        }
    }
    for (int64_t next = 0; next < p->waiting.count; next++) {
        const gpyr_dart d = p->waiting.items[next] / (MAX_TRIES + 1);
        if (p->tries[d] == p->waiting.items[next] % (MAX_TRIES + 1) && p->tries[d] < MAX_TRIES &&
            !p->kernel->marks[d]) {
            GP_TRY(try_cell(context, p, d));
        }
        if (++p->tried % REPORT_EVERY == 0) {
            GP_TRY(gp_progress(context, "simplifying", next, p->waiting.count));
        }
    }
    return GPYR_OK;
}

/* `i` counts from n down for a contraction. */
static gpyr_status run_pass(gpyr_context *context, gpyr_kernel *kernel, bool contracts, int i) {
    const gpyr_map *map = kernel->map;
    pass p = {.kernel = kernel, .collapse = {.map = map, .dual = contracts, .i = i}};
    p.mark = gp_mark_of(contracts ? GPYR_CONTRACT : GPYR_REMOVE, gp_collapse_index(&p.collapse, i));
    p.seen = gp_bits_create(context, map->limit);
    p.tries = p.seen ? gp_alloc_zeroed(context, map->limit, sizeof *p.tries) : NULL;
    const gpyr_status status = p.tries ? sweep(context, &p) : GPYR_ERROR_MEMORY;
    gp_collapse_free(&p.collapse);
    gpyr_list_free(&p.waiting);
    gp_free(p.tries);
    gp_free(p.seen);
    return status;
}

gpyr_status gpyr_kernel_add_simplification(gpyr_context *context, gpyr_kernel *kernel) {
    const gpyr_map *map = kernel->map;
    if (kernel->marked > 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a simplification needs an empty kernel");
    }
    if (map->limit > GPYR_MAX_STORED_DARTS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "the map has too many darts to simplify");
    }
    const int n = map->dimension;
    gpyr_status status = GPYR_OK;
    for (int k = 0; status == GPYR_OK && kernel->marked == 0 && k < 2 * n; k++) {
        status = run_pass(context, kernel, k >= n, n - 1 - k % n);
    }
    if (status != GPYR_OK) {
        memset(kernel->marks, 0, (size_t)map->limit * sizeof *kernel->marks);
        kernel->marked = 0;
    }
    return status;
}

/* Applies one kernel. `origin` leads back to the first map, unless `map` is that one. */
static gpyr_status simplify_once(gpyr_context *context, const gpyr_map *map, bool first,
                                 gpyr_map **result, gpyr_list *origin) {
    gpyr_kernel *kernel = NULL;
    gpyr_list below = {0};
    GP_TRY(gpyr_kernel_create(context, map, &kernel));
    gpyr_status status = gpyr_kernel_add_simplification(context, kernel);
    if (status == GPYR_OK) {
        status = gpyr_kernel_apply(context, kernel, result, first ? origin : &below);
    }
    if (status == GPYR_OK && !first) {
        for (origin->count = 0; origin->count < below.count; origin->count++) {
            origin->items[origin->count] = origin->items[below.items[origin->count]];
        }
    }
    gpyr_list_free(&below);
    gpyr_kernel_free(kernel);
    return status;
}

gpyr_status gpyr_map_simplify(gpyr_context *context, const gpyr_map *map, gpyr_map **result,
                              gpyr_list *origin) {
    gpyr_list scratch = {0};
    gpyr_map *current = NULL;
    gpyr_status status = GPYR_OK;
    for (bool shrinks = true; shrinks;) {
        const gpyr_map *from = current ? current : map;
        gpyr_map *next = NULL;
        status = simplify_once(context, from, !current, &next, origin ? origin : &scratch);
        shrinks = status == GPYR_OK && next->count < from->count;
        gpyr_map_free(current);
        current = next;
    }
    gpyr_list_free(&scratch);
    if (status == GPYR_OK) {
        *result = current;
    }
    return status;
}
