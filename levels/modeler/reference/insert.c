/* Inserting a vertex into an edge for each pointel on its way (Fig. 17): the inverse of a
 * 0-removal. The vertices stay on the Euclidean edge, so that edges can still be told apart. */
#include "gmap/lattice.h"
#include "levels/modeler/reference/reference.h"

int64_t gp_darts_to_insert(const gp_tiling *tiling) {
    int64_t vertices = 0;
    for (int64_t edge = 0; edge < tiling->edge_count; edge++) {
        const gp_trace trace = gp_trace_start(tiling->edges, 4 * edge);
        const int64_t linels = gp_max(trace.end.x - trace.at.x, trace.at.x - trace.end.x) +
                               gp_max(trace.end.y - trace.at.y, trace.at.y - trace.end.y);
        vertices += gp_max(linels - 1, 0);
    }
    return 4 * vertices;
}

/* Narrows a part of a segment to where one coordinate is within a half of `centre`. */
static void clip(double from, double to, int64_t centre, double part[2]) {
    if (from != to) {
        const double a = ((double)centre - 0.5 - from) / (to - from);
        const double b = ((double)centre + 0.5 - from) / (to - from);
        part[0] = fmax(part[0], fmin(a, b));
        part[1] = fmin(part[1], fmax(a, b));
    }
}

/* The middle of what a segment has in the square that its trace has reached. */
static gpyr_point middle_of(const gp_trace *trace) {
    double part[2] = {0, 1};
    clip(trace->from.x, trace->to.x, trace->at.x, part);
    clip(trace->from.y, trace->to.y, trace->at.y, part);
    const double share = (part[0] + part[1]) / 2;
    return (gpyr_point){trace->from.x + share * (trace->to.x - trace->from.x),
                        trace->from.y + share * (trace->to.y - trace->from.y), 0};
}

/* Returns the dart that leads on from the new vertex, on the side of `near`. */
static gpyr_dart insert_vertex(gp_replay_stage *stage, gpyr_dart near, gpyr_point at) {
    gpyr_map *map = stage->map;
    gpyr_dart back[2], on[2];
    for (int side = 0; side < 2; side++) {
        const gpyr_dart from = side ? gp_alpha(map, 2, near) : near, to = gp_alpha(map, 0, from);
        back[side] = gp_map_take_dart(map);
        on[side] = gp_map_take_dart(map);
        gp_link(map, 0, from, back[side]);
        gp_link(map, 1, back[side], on[side]);
        gp_link(map, 0, on[side], to);
        stage->pieces[back[side]] = stage->pieces[to];
        stage->pieces[on[side]] = stage->pieces[from];
        stage->vertices[back[side]] = stage->vertices[on[side]] = at;
    }
    gp_link(map, 2, back[0], back[1]);
    gp_link(map, 2, on[0], on[1]);
    return on[0];
}

static void set_linel(gp_replay_stage *stage, const gpyr_map *grid, gpyr_dart dart,
                      gpyr_dart linel) {
    for (int k = 0; k < 4; k++) {
        stage->pieces[dart].linel = linel;
        dart = gp_alpha(stage->map, 2 * (k % 2), dart);
        linel = gp_alpha(grid, 2 * (k % 2), linel);
    }
}

void gp_insert_vertices(const gp_tiling *tiling, const gpyr_map *grid, gp_replay_stage *stage) {
    const gp_lattice *lattice = gp_grid_lattice(grid);
    for (gpyr_dart first = 0, count = stage->map->count; first < count; first++) {
        const gpyr_dart source = stage->pieces[first].source;
        gp_trace trace = gp_trace_start(tiling->edges, source);
        gpyr_dart dart = first;
        while (source % 4 == 0 && !gp_same_pointel(trace.at, trace.end)) {
            const gpyr_dart linel = gp_trace_dart(&trace, lattice, source), near = dart;
            if (!gp_same_pointel(trace.at, trace.end)) {
                dart = insert_vertex(stage, near, middle_of(&trace));
            }
            set_linel(stage, grid, near, linel);
        }
    }
}
