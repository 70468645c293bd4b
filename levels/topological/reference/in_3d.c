/* The reference route in 3D: Definitions 14 and 16 of Damiand 2008, each as one kernel. To shift
 * the fictive edges off a vertex and remove it is to contract an edge there. The single scan is
 * tested against this. */
#include "levels/topological/reference/reference.h"

typedef struct vertex {
    int64_t degree; /* ends of edges */
    gpyr_dart sum;  /* of a dart at each of them: with one left, that dart */
    bool stays;
} vertex;

/* The top level's edges, as one dart each, and its vertices. */
typedef struct graph {
    const gpyr_map *map;
    gpyr_list edges;
    uint32_t *vertex_of, *face_of;
    vertex *vertices;
    uint32_t *forest; /* of faces or of vertices */
    uint64_t *going;  /* a dart of each edge of the kernel */
} graph;

/* In level 2, these are the fictive edges. */
static bool has_degree_two(const graph *g, gpyr_dart edge) {
    return gp_degree_is_two(g->map, gp_mark_of(GPYR_REMOVE, 1), edge);
}

static vertex *start_of(const graph *g, gpyr_dart dart) {
    return &g->vertices[g->vertex_of[dart]];
}

static vertex *end_of(const graph *g, gpyr_dart dart) {
    return start_of(g, gp_alpha(g->map, 0, dart));
}

/* Adds an edge to the degrees of its ends, or with a negative sign takes it off. */
static void count_edge(const graph *g, gpyr_dart edge, int sign) {
    start_of(g, edge)->degree += sign;
    start_of(g, edge)->sum += sign * edge;
    end_of(g, edge)->degree += sign;
    end_of(g, edge)->sum += sign * gp_alpha(g->map, 0, edge);
}

/* Edges of degree two go while they part two faces, and then while they dangle. */
static void choose_removals(const graph *g) {
    for (int64_t k = 0; k < g->edges.count; k++) {
        const gpyr_dart edge = g->edges.items[k];
        if (has_degree_two(g, edge) &&
            gp_forest_join(g->forest, g->face_of[edge], g->face_of[gp_alpha(g->map, 2, edge)])) {
            gp_bits_add(g->going, edge);
        } else {
            count_edge(g, edge, 1);
        }
    }
    GPYR_FOR_EACH_DART (dart, g->map) {
        for (const vertex *tip = start_of(g, dart);
             tip->degree == 1 && has_degree_two(g, tip->sum) && end_of(g, tip->sum)->degree > 1;) {
            const gpyr_dart edge = tip->sum;
            gp_bits_add(g->going, edge);
            count_edge(g, edge, -1);
            tip = end_of(g, edge);
        }
    }
}

/* Contracts the real or the fictive edges, except loops and those between vertices that stay. */
static void contract_forest(const graph *g, bool fictive) {
    for (int64_t k = 0; k < g->edges.count; k++) {
        const gpyr_dart edge = g->edges.items[k];
        const uint32_t a = gp_forest_find(g->forest, g->vertex_of[edge]);
        const uint32_t b = gp_forest_find(g->forest, g->vertex_of[gp_alpha(g->map, 0, edge)]);
        const int staying = g->vertices[a].stays + g->vertices[b].stays;
        if (has_degree_two(g, edge) == fictive && staying < 2 && gp_forest_join(g->forest, a, b)) {
            g->vertices[a].stays = g->vertices[b].stays = staying > 0;
            gp_bits_add(g->going, edge);
        }
    }
}

static void count_edges(const graph *g, bool fictive) {
    for (int64_t k = 0; k < g->edges.count; k++) {
        if (has_degree_two(g, g->edges.items[k]) == fictive) {
            count_edge(g, g->edges.items[k], 1);
        }
    }
}

static void choose_contractions(const graph *g) {
    /* Along the real edges, only junctions and free ends stay. */
    count_edges(g, false);
    GPYR_FOR_EACH_DART (dart, g->map) {
        start_of(g, dart)->stays = start_of(g, dart)->degree == 1 || start_of(g, dart)->degree > 2;
    }
    contract_forest(g, false);

    /* Then every vertex of a real edge stays, and both ends of the one edge of a sphere. */
    count_edges(g, true);
    GPYR_FOR_EACH_DART (dart, g->map) {
        start_of(g, dart)->stays |= !has_degree_two(g, dart) || start_of(g, dart)->degree == 1;
    }
    contract_forest(g, true);
}

static gpyr_status read_graph(gpyr_context *context, graph *g) {
    int64_t vertices = 0;
    int64_t faces = 0;
    GP_TRY(gpyr_map_cells(context, g->map, 1, &g->edges));
    GP_TRY(gp_number_orbits(context, g->map, gp_cell_involutions(g->map, 0), &g->vertex_of,
                            &vertices));
    GP_TRY(gp_number_orbits(context, g->map, gp_cell_involutions(g->map, 2), &g->face_of, &faces));
    g->vertices = gp_alloc_zeroed(context, vertices, sizeof *g->vertices);
    g->forest = g->vertices ? gp_forest_create(context, gp_max(vertices, faces)) : NULL;
    g->going = g->forest ? gp_bits_create(context, g->map->limit) : NULL;
    return g->going ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static bool is_marked(const gp_route *at, gpyr_dart dart) {
    return gp_bits_has(at->marked, dart);
}

static gpyr_status add_level(gpyr_context *context, gp_route *at, void (*choose)(const graph *g),
                             gpyr_operation operation, const char *name) {
    graph g = {.map = at->top};
    gpyr_status status = read_graph(context, &g);
    gp_free(at->marked);
    at->marked = g.going;
    if (status == GPYR_OK) {
        choose(&g);
        status = gp_route_step(context, at, operation, 1, is_marked, name);
    }
    gpyr_list_free(&g.edges);
    gp_free(g.vertex_of);
    gp_free(g.face_of);
    gp_free(g.vertices);
    gp_free(g.forest);
    return status;
}

static gpyr_status finish(gpyr_context *context, gp_route *at) {
    GP_TRY(add_level(context, at, choose_removals, GPYR_REMOVE, "face"));
    return add_level(context, at, choose_contractions, GPYR_CONTRACT, "topological");
}

gpyr_status gp_topological_3d_reference(gpyr_context *context, const gpyr_image *labels,
                                        gpyr_pyramid **pyramid) {
    return gp_route_follow(context, labels, finish, pyramid);
}
