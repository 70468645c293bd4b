/* The analytical level of a tiling: the Euclidean one after 0-removals (section 7.3 of the paper),
 * and the links of its darts to the border level.
 *
 * It is a view of the Euclidean level, with the same ids and a bit for each end of an edge that
 * stays. Several edges may digitise to one linel, so a dart links down only if the pixel on its
 * side belongs to its polygon, and no other dart has taken that link. */
#include "levels/modeler/tiling/tiling.h"

/* Whether a vertex has degree two and both its neighbours digitise to its pointel (Fig. 20). */
static bool is_inside_run(const gp_tiling *tiling, gpyr_dart dart) {
    const gpyr_dart other = tiling->around[dart];
    if (tiling->around[dart ^ 1] != (other ^ 1)) {
        return false;
    }
    const gp_trace ahead = gp_trace_start(tiling->edges, dart);
    return gp_same_pointel(ahead.at, ahead.end) &&
           gp_same_pointel(ahead.at, gp_nearest_pointel(gp_dart_point(tiling->edges, other ^ 2)));
}

/* A number of its own for a vertex of degree two, in no order along a line. */
static uint64_t rank_of(const gp_tiling *tiling, gpyr_dart dart) {
    uint64_t state = (uint64_t)gp_min(dart, tiling->around[dart]) >> 1;
    return gp_random(&state);
}

/* A loop within one pointel's square has no ends to keep, so it keeps its vertex of least rank.
 * The ranks being scattered, the search for a lesser one takes O(log n) steps on average. */
bool gp_vertex_stays(const gp_tiling *tiling, gpyr_dart dart) {
    if (!is_inside_run(tiling, dart)) {
        return true;
    }
    const uint64_t rank = rank_of(tiling, dart);
    gpyr_dart next = dart;
    do {
        next = tiling->around[next ^ 2];
    } while (is_inside_run(tiling, next) && rank_of(tiling, next) > rank);
    return next == dart;
}

void gp_tiling_simplify(gp_tiling *tiling, int64_t edge) {
    for (int64_t end = 2 * edge; end < 2 * edge + 2; end++) {
        const bool stays = gp_vertex_stays(tiling, 2 * end);
        tiling->kept_darts += 2 * (stays - gp_bits_has(tiling->kept, end));
        (stays ? gp_bits_add : gp_bits_remove)(tiling->kept, end);
    }
}

static bool analytical_has(const gpyr_map *map, gpyr_dart id) {
    const gp_tiling *tiling = map->state;
    return gp_bits_has(tiling->kept, id >> 1);
}

/* Definition 3: alpha_0 walks on through the removed vertices. */
static gpyr_dart analytical_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    const gp_tiling *tiling = map->state;
    if (i > 0) {
        return i == 1 ? tiling->around[dart] : dart ^ 1;
    }
    while (!analytical_has(map, dart ^ 2)) {
        dart = tiling->around[dart ^ 2];
    }
    return dart ^ 2;
}

static gpyr_dart analytical_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    while (from < end && !analytical_has(map, from)) {
        from++;
    }
    return from;
}

static const gp_map_class analytical_map = {
    .alpha = analytical_alpha, .has = analytical_has, .seek = analytical_seek};

gpyr_status gp_analytical_level(gpyr_context *context, gp_tiling *tiling, gp_level *level) {
    gp_free(tiling->kept);
    tiling->kept_darts = 0;
    tiling->kept = gp_bits_create(context, 2 * tiling->edge_count);
    if (!tiling->kept) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t edge = 0; edge < tiling->edge_count; edge++) {
        gp_tiling_simplify(tiling, edge);
    }
    /* Seen from below, the vertices that digitisation inserts are removed. */
    *level = (gp_level){.uniform = gp_mark_of(GPYR_REMOVE, 0), .downward = true};
    return gp_map_compute(context, 2, tiling->kept_darts, 4 * tiling->edge_count, &analytical_map,
                          tiling, &level->map);
}

gpyr_dart gp_border_dart(const gp_tiling *tiling, const gp_lattice *lattice, const gpyr_map *border,
                         gpyr_dart dart) {
    gp_trace trace = gp_trace_start(tiling->edges, dart);
    const gpyr_dart below = gp_trace_dart(&trace, lattice, dart);
    return gp_has(border, below) && gp_holds_pixel(tiling, lattice, dart, below) ? below
                                                                                 : GPYR_NONE;
}

void gp_tiling_link(const gp_lattice *lattice, const gpyr_map *border, gp_level *analytical,
                    gpyr_dart dart) {
    gpyr_dart below = gp_border_dart(analytical->map->state, lattice, border, dart);
    if (below != GPYR_NONE && gp_table_get(&analytical->up, below) == GPYR_NONE) {
        gp_table_set(&analytical->up, below, dart);
    } else {
        below = GPYR_NONE;
    }
    gp_links_set(analytical->down, dart, below);
}

gpyr_status gp_tiling_link_all(gpyr_context *context, const gp_lattice *lattice,
                               const gpyr_map *border, gp_level *analytical) {
    const gpyr_map *map = analytical->map;
    GP_TRY(gp_table_reserve(context, &analytical->up, gp_min(map->count, border->count)));
    GP_TRY(gp_links_create(context, map->limit, border->limit, &analytical->down));
    for (gpyr_dart dart = 0; dart < map->limit; dart++) {
        gp_tiling_link(lattice, border, analytical, dart);
    }
    analytical->indexed = true;
    return GPYR_OK;
}
