/* Homology of the barycentric subdivision.
 *
 * A k-simplex has a type, the set of the k + 1 dimensions of the cells that are its corners, and is
 * an orbit under the involutions outside that set. Its faces have one corner less.
 *
 * H_k follows from the ranks of the boundary maps d_k and d_(k+1) and the invariant factors of the
 * second. Two of them need no matrix: d_1 is a graph's, and d_n that of the graph of the darts. A
 * spanning forest of each also strikes out rows of d_2 and columns of d_(n-1). */
#include "gmap/invariants.h"
#include "gmap/lattice.h"
#include "gmap/smith.h"

#include <gpyr/homology.h>

enum { TYPES = 2 << GPYR_MAX_DIMENSION };

struct gpyr_homology {
    int dimension;
    int64_t betti[GPYR_MAX_DIMENSION + 1];
    gpyr_list torsion[GPYR_MAX_DIMENSION + 1];
};

/* The simplices of one dimension, numbered type after type. */
typedef struct layer {
    int64_t count;
    uint64_t *cancelled; /* those that d_k or d_n has paired off */
} layer;

typedef struct complex {
    const gpyr_map *map;      /* stored, without gaps */
    uint32_t *numbers[TYPES]; /* by type and dart; held for two dimensions at a time */
    int64_t offsets[TYPES];
    layer layers[GPYR_MAX_DIMENSION + 1];
    uint32_t *forest;
    gp_sparse_matrix *matrix;
    gpyr_homology groups;
} complex;

static int64_t simplex_of(const complex *c, unsigned type, gpyr_dart dart) {
    return c->offsets[type] + c->numbers[type][dart];
}

/* Numbers the k-simplices, and lets go of those of dimension k - 2. */
static gpyr_status number_layer(gpyr_context *context, complex *c, int k) {
    const unsigned all = gp_all_involutions(c->map);
    for (unsigned type = 1; type <= all; type++) {
        if (gp_popcount(type) == k - 1) {
            gp_free(c->numbers[type]);
            c->numbers[type] = NULL;
        }
    }
    for (unsigned type = 1; type <= all; type++) {
        if (gp_popcount(type) == k + 1) {
            int64_t count = 0;
            GP_TRY(gp_number_orbits(context, c->map, all & ~type, &c->numbers[type], &count));
            c->offsets[type] = c->layers[k].count;
            c->layers[k].count += count;
        }
    }
    if (c->layers[k].count >= UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "the subdivision has too many %d-simplices", k);
    }
    c->groups.betti[k] += c->layers[k].count;
    c->layers[k].cancelled = gp_bits_create(context, c->layers[k].count);
    return c->layers[k].cancelled ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static void record_rank(complex *c, int k, int64_t rank) {
    c->groups.betti[k] -= rank;
    c->groups.betti[k - 1] -= rank;
}

static gpyr_status plant_forest(gpyr_context *context, complex *c, int64_t count) {
    gp_free(c->forest);
    c->forest = gp_forest_create(context, count);
    return c->forest ? GPYR_OK : GPYR_ERROR_MEMORY;
}

typedef gpyr_status simplex_visitor(gpyr_context *context, complex *c, int k, unsigned type,
                                    gpyr_dart dart);

/* Visits each k-simplex that is not cancelled, at its smallest dart. */
static gpyr_status visit_layer(gpyr_context *context, complex *c, int k, simplex_visitor *visit) {
    for (unsigned type = 1; type <= gp_all_involutions(c->map); type++) {
        uint32_t next = 0;
        for (gpyr_dart d = 0; gp_popcount(type) == k + 1 && d < c->map->count; d++) {
            if (c->numbers[type][d] != next) {
                continue;
            }
            next++;
            if (!gp_bits_has(c->layers[k].cancelled, simplex_of(c, type, d))) {
                GP_TRY(visit(context, c, k, type, d));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status join_ends(gpyr_context *context, complex *c, int k, unsigned type,
                             gpyr_dart dart) {
    (void)context;
    const unsigned low = type & -type;
    if (gp_forest_join(c->forest, (uint32_t)simplex_of(c, low, dart),
                       (uint32_t)simplex_of(c, type ^ low, dart))) {
        gp_bits_add(c->layers[k].cancelled, simplex_of(c, type, dart));
        record_rank(c, k, 1);
    }
    return GPYR_OK;
}

static gpyr_status put_faces(gpyr_context *context, complex *c, int k, unsigned type,
                             gpyr_dart dart) {
    int sign = 1;
    for (unsigned corners = type; corners; corners &= corners - 1, sign = -sign) {
        const int64_t face = simplex_of(c, type ^ (corners & -corners), dart);
        if (!gp_bits_has(c->layers[k - 1].cancelled, face)) {
            GP_TRY(gp_sparse_matrix_put(context, c->matrix, face, simplex_of(c, type, dart), sign));
        }
    }
    return GPYR_OK;
}

/* d_k, for 1 <= k < n. */
static gpyr_status reduce_layer(gpyr_context *context, complex *c, int k) {
    if (k == 1) {
        GP_TRY(plant_forest(context, c, c->layers[0].count));
        return visit_layer(context, c, k, join_ends);
    }
    gp_sparse_matrix_free(c->matrix);
    c->matrix = NULL;
    GP_TRY(
        gp_sparse_matrix_create(context, c->layers[k - 1].count, c->layers[k].count, &c->matrix));
    GP_TRY(visit_layer(context, c, k, put_faces));
    int64_t rank = 0;
    GP_TRY(gp_sparse_matrix_diagonalise(context, c->matrix, c->layers[k].cancelled, &rank,
                                        &c->groups.torsion[k - 1]));
    record_rank(c, k, rank);
    return GPYR_OK;
}

/* Joins darts through the (n-1)-simplices between them. */
static gpyr_status span_darts(gpyr_context *context, complex *c) {
    const gpyr_map *map = c->map;
    GP_TRY(plant_forest(context, c, map->count));
    for (uint32_t d = 0; d < map->count; d++) {
        for (int i = 0; i <= map->dimension; i++) {
            const uint32_t other = gp_row(map, d)[i];
            if (other < d && gp_forest_join(c->forest, d, other)) {
                gp_bits_add(c->layers[map->dimension - 1].cancelled,
                            simplex_of(c, gp_cell_involutions(map, i), d));
            }
        }
    }
    return GPYR_OK;
}

/* d_n. A closed component is a cycle if it is orientable, and else leaves a torsion of 2. */
static gpyr_status reduce_top(gpyr_context *context, complex *c) {
    enum { OPEN = 1, TWISTED = 2 };
    const gpyr_map *map = c->map;
    const int n = map->dimension;
    uint64_t *odd = NULL;
    gpyr_dart clash = GPYR_NONE;
    GP_TRY(span_darts(context, c));
    GP_TRY(gp_orient_darts(context, map, &odd, &clash));
    uint8_t *kinds = gp_alloc_zeroed(context, map->count, sizeof *kinds);
    gpyr_status status = kinds ? GPYR_OK : GPYR_ERROR_MEMORY;
    c->groups.betti[n] += map->count;
    /* A root is the smallest dart of its component, so it comes last. */
    for (gpyr_dart d = map->count - 1; status == GPYR_OK && d >= 0; d--) {
        const uint32_t root = gp_forest_find(c->forest, (uint32_t)d);
        for (int i = 0; i <= n; i++) {
            const uint32_t other = gp_row(map, d)[i];
            if (gp_bits_has(odd, other) == gp_bits_has(odd, d)) {
                kinds[root] |= other == d ? OPEN : TWISTED;
            }
        }
        record_rank(c, n, root != d || kinds[root]);
        if (root == d && kinds[root] == TWISTED) {
            status = gpyr_list_push(context, &c->groups.torsion[n - 1], 2);
        }
    }
    gp_free(kinds);
    gp_free(odd);
    return status;
}

static gpyr_status compute(gpyr_context *context, complex *c) {
    const int n = c->map->dimension;
    if (n == 0) {
        c->groups.betti[0] = c->map->count;
    }
    for (int k = 0; k < n; k++) {
        GP_TRY(gp_progress(context, "computing homology", k, n));
        GP_TRY(number_layer(context, c, k));
        if (k == n - 1) {
            GP_TRY(reduce_top(context, c));
        }
        if (k > 0) {
            GP_TRY(reduce_layer(context, c, k));
        }
    }
    return GPYR_OK;
}

static gpyr_status compute_groups(gpyr_context *context, const gpyr_map *map,
                                  gpyr_homology *groups) {
    gpyr_map *copy = NULL;
    if (map->computed || map->count != map->limit) {
        GP_TRY(gp_map_store(context, map, &copy, NULL));
    }
    complex c = {.map = copy ? copy : map, .groups = *groups};
    const gpyr_status status = compute(context, &c);
    *groups = c.groups;
    for (unsigned type = 1; type <= gp_all_involutions(map); type++) {
        gp_free(c.numbers[type]);
    }
    for (int k = 0; k <= map->dimension; k++) {
        gp_free(c.layers[k].cancelled);
    }
    gp_free(c.forest);
    gp_sparse_matrix_free(c.matrix);
    gpyr_map_free(copy);
    return status;
}

gpyr_status gpyr_map_homology(gpyr_context *context, const gpyr_map *map,
                              gpyr_homology **homology) {
    gpyr_homology *groups = gp_alloc_zeroed(context, 1, sizeof *groups);
    if (!groups) {
        return GPYR_ERROR_MEMORY;
    }
    groups->dimension = map->dimension;
    gpyr_status status = GPYR_OK;
    if (gp_grid_lattice(map)) {
        /* A box and its outside make a sphere. */
        groups->betti[0] = groups->betti[map->dimension] = 1;
    } else {
        status = compute_groups(context, map, groups);
    }
    if (status != GPYR_OK) {
        gpyr_homology_free(groups);
        return status;
    }
    *homology = groups;
    return GPYR_OK;
}

void gpyr_homology_free(gpyr_homology *homology) {
    for (int k = 0; homology && k <= homology->dimension; k++) {
        gpyr_list_free(&homology->torsion[k]);
    }
    gp_free(homology);
}

int64_t gpyr_homology_betti(const gpyr_homology *homology, int k) {
    return k >= 0 && k <= homology->dimension ? homology->betti[k] : GPYR_NONE;
}

const gpyr_list *gpyr_homology_torsion(const gpyr_homology *homology, int k) {
    return k >= 0 && k <= homology->dimension ? &homology->torsion[k] : NULL;
}
