/* The test that a cell can go without changing the homology; collapse.h says why it holds.
 *
 * For j from i down to 0, the candidate's darts are grouped into ever larger orbits, and each orbit
 * that does not dangle joins its two sides in forest j. Between candidates the forests hold just
 * the cells that have gone: they compress no paths, so the joins of one that fails can be
 * undone. */
#include "gmap/collapse.h"

#include <gpyr/homology.h>

/* What the darts of an orbit of the candidate do. */
enum { ATTACHED = 1, DANGLING = 2 };

/* The set of alpha_first to alpha_last. */
static unsigned involutions(const gp_collapse *c, int first, int last) {
    unsigned set = 0;
    for (int j = first; j <= last; j++) {
        set |= GPYR_ALPHA(gp_collapse_index(c, j));
    }
    return set;
}

/* An orbit under one or two involutions is open if it is a path and not a cycle. */
static gpyr_status plant_forest(gpyr_context *context, gp_collapse *c, int j) {
    gp_orbit_forest *forest = &c->forests[j];
    int64_t count = 0;
    GP_TRY(gp_number_orbits(context, c->map, involutions(c, j, c->i), &forest->orbit_of, &count));
    forest->nodes = gp_alloc(context, count, sizeof *forest->nodes);
    if (!forest->nodes) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t node = 0; node < count; node++) {
        forest->nodes[node] = ~0;
    }
    const int64_t end = j >= c->i - 1 ? c->map->limit : 0;
    for (gpyr_dart d = gp_seek(c->map, 0, end); d < end; d = gp_seek(c->map, d + 1, end)) {
        if (c->neighbour[d] == d || gp_collapse_alpha(c, j, d) == d) {
            forest->nodes[forest->orbit_of[d]] = ~1;
        }
    }
    return GPYR_OK;
}

gpyr_status gp_collapse_prepare(gpyr_context *context, gp_collapse *c) {
    const int64_t end = c->map->limit;
    c->neighbour = gp_alloc(context, end, sizeof *c->neighbour);
    c->place = c->neighbour ? gp_alloc(context, end, sizeof *c->place) : NULL;
    if (!c->place) {
        return GPYR_ERROR_MEMORY;
    }
    for (gpyr_dart d = gp_seek(c->map, 0, end); d < end; d = gp_seek(c->map, d + 1, end)) {
        c->neighbour[d] = (uint32_t)gp_collapse_alpha(c, c->i, d);
    }
    for (int j = 0; j <= c->i; j++) {
        GP_TRY(plant_forest(context, c, j));
    }
    return GPYR_OK;
}

void gp_collapse_free(gp_collapse *c) {
    for (int j = 0; j <= c->i; j++) {
        gp_free(c->forests[j].orbit_of);
        gp_free(c->forests[j].nodes);
    }
    gp_free(c->neighbour);
    gp_free(c->place);
    gp_free(c->scratch);
    gpyr_list_free(&c->cell);
    gpyr_list_free(&c->undo);
    gpyr_list_free(&c->orbit);
}

static int32_t find_root(const gp_orbit_forest *forest, gpyr_dart dart) {
    int32_t node = (int32_t)forest->orbit_of[dart];
    while (forest->nodes[node] >= 0) {
        node = forest->nodes[node];
    }
    return node;
}

static void set_node(gp_collapse *c, int j, int32_t node, int32_t value) {
    int64_t *record = c->undo.items + c->undo.count;
    c->undo.count += 2;
    record[0] = (int64_t)node * GPYR_MAX_DIMENSION + j;
    record[1] = c->forests[j].nodes[node];
    c->forests[j].nodes[node] = value;
}

static void undo(gp_collapse *c) {
    for (; c->undo.count > 0; c->undo.count -= 2) {
        const int64_t *record = c->undo.items + c->undo.count - 2;
        c->forests[record[0] % GPYR_MAX_DIMENSION].nodes[record[0] / GPYR_MAX_DIMENSION] =
            (int32_t)record[1];
    }
}

/* Joins the orbits on the two sides of a dart, unless that closes a cycle. Two paths would cut each
 * other in two, or vanish, so they are joined only end to end. */
static bool join_sides(gp_collapse *c, int j, gpyr_dart dart) {
    const gp_orbit_forest *forest = &c->forests[j];
    const int32_t a = find_root(forest, dart);
    const int32_t b = find_root(forest, gp_collapse_alpha(c, c->i + 1, dart));
    const int32_t of_a = ~forest->nodes[a];
    const int32_t of_b = ~forest->nodes[b];
    if (a == b || ((of_a & of_b & 1) && (j == c->i || gp_collapse_alpha(c, j, dart) != dart))) {
        return false;
    }
    const int32_t rank = (int32_t)gp_max(of_a / 2, of_b / 2) + (of_a / 2 == of_b / 2);
    set_node(c, j, of_a < of_b ? a : b, of_a < of_b ? b : a);
    set_node(c, j, of_a < of_b ? b : a, ~(2 * rank + ((of_a | of_b) & 1)));
    return true;
}

/* Forests and tables over the places of the candidate's darts. */
typedef struct pieces {
    uint32_t *kinds;   /* ATTACHED or DANGLING */
    uint32_t *orbits;  /* under alpha_j to alpha_(i-1), and alpha_(i+1) */
    uint32_t *parts;   /* the same, but never joining darts of different kinds */
    uint32_t *holding; /* by root of an orbit: the kinds in it */
} pieces;

static void widen_pieces(const gp_collapse *c, const pieces *p, int j) {
    for (uint32_t k = 0; k < c->cell.count; k++) {
        const uint32_t other = c->place[gp_collapse_alpha(c, j, c->cell.items[k])];
        if (other < k) {
            gp_forest_join(p->orbits, k, other);
            if (p->kinds[k] == p->kinds[other]) {
                gp_forest_join(p->parts, k, other);
            }
        }
    }
}

/* In each orbit the attached darts must be connected, and so must the dangling ones. An orbit that
 * does not dangle at all joins its two sides. */
static bool join_pieces(gp_collapse *c, const pieces *p, int j) {
    for (uint32_t k = 0; k < c->cell.count; k++) {
        p->holding[k] = 0;
        if (p->parts[k] == k) {
            uint32_t *holding = &p->holding[gp_forest_find(p->orbits, k)];
            if (*holding & p->kinds[k]) {
                return false;
            }
            *holding |= p->kinds[k];
        }
    }
    for (uint32_t k = 0; k < c->cell.count; k++) {
        if (p->holding[k] == ATTACHED && !join_sides(c, j, c->cell.items[k])) {
            return false;
        }
    }
    return true;
}

/* Whether the cell is its boundary times two sides times the rest, so that nothing folds it. */
static gpyr_status is_unfolded(gpyr_context *context, gp_collapse *c, bool *unfolded) {
    const gpyr_dart dart = c->cell.items[0];
    GP_TRY(gpyr_map_orbit(context, c->map, involutions(c, 0, c->i - 1), dart, &c->orbit));
    const int64_t boundary = c->orbit.count;
    const unsigned above = involutions(c, c->i + 2, c->map->dimension);
    GP_TRY(gpyr_map_orbit(context, c->map, above, dart, &c->orbit));
    *unfolded = c->cell.count == 2 * boundary * c->orbit.count;
    return GPYR_OK;
}

/* Whether the boundary, cut where it begins to dangle, has no homology above dimension 0. */
static gpyr_status has_acyclic_parts(gpyr_context *context, const gp_collapse *c, const pieces *p,
                                     bool *acyclic) {
    gpyr_map *cut = NULL;
    GP_TRY(gp_map_allocate(context, c->i - 1, c->cell.count, &cut));
    for (uint32_t k = 0; k < c->cell.count; k++) {
        for (int j = 0; j < c->i; j++) {
            const uint32_t other = c->place[gp_collapse_alpha(c, j, c->cell.items[k])];
            gp_row(cut, k)[j] = p->kinds[other] == p->kinds[k] ? other : k;
        }
    }
    gpyr_homology *groups = NULL;
    const gpyr_status status = gpyr_map_homology(context, cut, &groups);
    *acyclic = status == GPYR_OK;
    for (int k = 1; *acyclic && k < c->i; k++) {
        *acyclic = !gpyr_homology_betti(groups, k) && !gpyr_homology_torsion(groups, k)->count;
    }
    gpyr_homology_free(groups);
    gpyr_map_free(cut);
    return status == GPYR_ERROR_LIMIT ? GPYR_OK : status;
}

/* Whether the cell is the free end of one above it, which would be left folded in half. */
static bool is_free_end(const gp_collapse *c) {
    const gpyr_dart dart = c->cell.items[0];
    return c->i + 2 <= c->map->dimension &&
           gp_collapse_alpha(c, c->i + 1, dart) == gp_collapse_alpha(c, c->i + 2, dart);
}

gpyr_status gp_collapse_try(gpyr_context *context, gp_collapse *c, bool *goes) {
    const int64_t size = c->cell.count;
    GP_TRY(gp_reserve(context, &c->scratch, &c->scratch_capacity, 4 * size, sizeof *c->scratch));
    GP_TRY(gp_reserve(context, &c->undo.items, &c->undo.capacity, 4 * size * (c->i + 1),
                      sizeof *c->undo.items));
    const pieces p = {c->scratch, c->scratch + size, c->scratch + 2 * size, c->scratch + 3 * size};
    uint32_t kinds = 0;
    for (uint32_t k = 0; k < size; k++) {
        c->place[c->cell.items[k]] = p.orbits[k] = p.parts[k] = k;
        p.kinds[k] = gp_collapse_dangles(c, c->cell.items[k]) ? DANGLING : ATTACHED;
        kinds |= p.kinds[k];
    }
    c->undo.count = 0;
    *goes = (kinds & ATTACHED) && !is_free_end(c);
    for (int j = c->i; *goes && j >= 0; j--) {
        widen_pieces(c, &p, j == c->i ? j + 1 : j);
        *goes = join_pieces(c, &p, j);
    }
    if (*goes && (kinds & DANGLING)) {
        GP_TRY(is_unfolded(context, c, goes));
    }
    /* Connected parts of a polygon are arcs. */
    if (*goes && (kinds & DANGLING) && c->i > 2) {
        GP_TRY(has_acyclic_parts(context, c, &p, goes));
    }
    if (!*goes) {
        undo(c);
    }
    return GPYR_OK;
}
