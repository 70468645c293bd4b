/* Linels, vertices and edges that come and go in place.
 *
 * The boundary matrix is the truth, and the stored level follows it: a vertex has two darts for
 * each border that leaves its pointel, found through their grid ids. Room has been reserved
 * beforehand, so nothing here fails. */
#include "levels/edit/borders.h"

/* The topological scheme's level 2 has the pointels where a border does not go straight on. This
 * sets the bit of one, and returns its darts. */
static int64_t follow_turn(const gpyr_editor *editor, int64_t pointel) {
    const unsigned precode = gp_editor_precode(editor, pointel);
    const bool turn = (precode & 3) && (precode & 12);
    uint8_t *byte = &gp_editor_scene(editor)->boundary[pointel];
    *byte = (uint8_t)(turn ? *byte | GP_RIDGE : *byte & ~GP_RIDGE);
    return turn ? 2 * gp_precode_degree(precode) : 0;
}

static int64_t follow_turns(const gpyr_editor *editor, gp_arc arc) {
    return editor->scheme == GP_SCHEME_MODELER
               ? 0
               : follow_turn(editor, arc >> 2) + follow_turn(editor, gp_arc_end(editor, arc));
}

void gp_linels_toggle(gpyr_editor *editor, const gpyr_list *arcs) {
    gp_scene *scene = gp_editor_scene(editor);
    int64_t turn_darts = 0;
    for (int64_t i = 0; i < arcs->count; i++) {
        const gp_arc arc = arcs->items[i];
        const uint8_t bit = gp_arc_direction(arc) < GP_SOUTH ? GP_EAST_LINEL : GP_SOUTH_LINEL;
        uint8_t *byte = &scene->boundary[gp_min(arc >> 2, gp_arc_end(editor, arc))];
        turn_darts -= follow_turns(editor, arc);
        *byte ^= bit;
        turn_darts += follow_turns(editor, arc);
        scene->facet_count += *byte & bit ? 1 : -1;
    }
    editor->pyramid->levels[1].map->count = 4 * scene->facet_count;
    editor->pyramid->levels[2].map->count += turn_darts;
}

void gp_darts_drop(gpyr_editor *editor, gp_arc arc) {
    gp_level *level = gp_stored_level(editor);
    const gpyr_dart dart = gp_arc_dart(editor, arc);
    gp_ring_remove(editor, gp_arc_region(editor, arc), dart);
    gp_map_drop_dart(level->map, gp_row(level->map, dart)[2]);
    gp_map_drop_dart(level->map, dart);
    gp_table_remove(&level->up, 2 * arc);
    gp_table_remove(&level->up, 2 * arc + 1);
}

static gpyr_dart take_dart(gp_level *level, gpyr_dart grid_dart) {
    const gpyr_dart dart = gp_map_take_dart(level->map);
    gp_links_set(level->down, dart, grid_dart);
    gp_table_set(&level->up, grid_dart, dart);
    return dart;
}

static gpyr_dart add_darts(gpyr_editor *editor, gp_arc arc) {
    gp_level *level = gp_stored_level(editor);
    const gpyr_dart dart = take_dart(level, gp_arc_grid_dart(arc));
    gp_link(level->map, 2, dart, take_dart(level, gp_arc_grid_dart(arc) ^ 1));
    gp_ring_add(editor, gp_arc_region(editor, arc), dart);
    return dart;
}

void gp_vertex_make(gpyr_editor *editor, int64_t pointel, unsigned had, unsigned has) {
    static const int clockwise[] = {GP_EAST, GP_SOUTH, GP_WEST, GP_NORTH};
    gpyr_map *map = gp_stored_level(editor)->map;
    gpyr_dart darts[4];
    int count = 0;
    for (int k = 0; k < 4; k++) {
        const gp_arc arc = 4 * pointel + clockwise[k];
        if ((has >> clockwise[k]) & 1) {
            darts[count++] =
                (had >> clockwise[k]) & 1 ? gp_arc_dart(editor, arc) : add_darts(editor, arc);
        }
    }
    for (int k = 0; k < count; k++) {
        gp_link(map, 1, darts[k], gp_row(map, darts[(k + 1) % count])[2]);
    }
}

void gp_edge_make(gpyr_editor *editor, gpyr_dart a, gpyr_dart b) {
    gpyr_map *map = gp_stored_level(editor)->map;
    gp_link(map, 0, a, gp_row(map, b)[2]);
    gp_link(map, 0, b, gp_row(map, a)[2]);
}

/* Gives a closed curve through an arc its one vertex, on its first pointel. */
static void start_curve(gpyr_editor *editor, gp_arc on) {
    int64_t first = on >> 2;
    for (gp_arc arc = gp_arc_after(editor, on); arc != on; arc = gp_arc_after(editor, arc)) {
        first = gp_min(first, arc >> 2);
    }
    gp_editor_scene(editor)->boundary[first] |= GP_NODE;
    gp_vertex_make(editor, first, 0, gp_editor_precode(editor, first));
    gp_edge_make(editor, gp_arc_dart(editor, 4 * first + GP_EAST),
                 gp_arc_dart(editor, 4 * first + GP_SOUTH));
    gp_marks_level(editor, 4 * first + GP_EAST);
    gp_marks_level(editor, 4 * first + GP_SOUTH);
}

/* The 0-removal of a vertex of degree two, whose bit has been cleared. */
static void dissolve(gpyr_editor *editor, int64_t pointel, unsigned precode) {
    const gp_arc arcs[] = {4 * pointel + __builtin_ctz(precode),
                           4 * pointel + __builtin_ctz(precode & (precode - 1))};
    const gpyr_dart far[] = {gp_two_steps(editor, gp_arc_dart(editor, arcs[0]), 0, 2),
                             gp_two_steps(editor, gp_arc_dart(editor, arcs[1]), 0, 2)};
    const bool closed = far[0] == gp_arc_dart(editor, arcs[1]);
    gp_darts_drop(editor, arcs[0]);
    gp_darts_drop(editor, arcs[1]);
    if (closed) {
        start_curve(editor, arcs[0]);
        return;
    }
    gp_edge_make(editor, far[0], far[1]);
    for (int i = 0; editor->marks && i < 2; i++) {
        const gp_arc first = gp_dart_arc(editor, far[i]);
        if (editor->marks[first] != editor->marks[arcs[1 - i]]) {
            gp_marks_level(editor, first);
        }
    }
}

/* Mends the end of a linel that has gone, if it is a vertex. */
static void mend_vertex(gpyr_editor *editor, int64_t pointel) {
    uint8_t *byte = &gp_editor_scene(editor)->boundary[pointel];
    const unsigned precode = *byte & GP_NODE ? gp_editor_precode(editor, pointel) : 0;
    if (gp_precode_degree(precode) > 2) {
        gp_vertex_make(editor, pointel, precode, precode);
        return;
    }
    *byte &= (uint8_t)~GP_NODE;
    if (precode != 0) {
        dissolve(editor, pointel, precode);
    }
}

void gp_segments_remove(gpyr_editor *editor, const gpyr_list *arcs) {
    const uint8_t *boundary = gp_editor_scene(editor)->boundary;
    for (int64_t i = 0; i < 2 * arcs->count; i++) {
        const gp_arc arc = i % 2 ? gp_arc_reverse(editor, arcs->items[i / 2]) : arcs->items[i / 2];
        if (boundary[arc >> 2] & GP_NODE) {
            gp_darts_drop(editor, arc);
        }
    }
    gp_linels_toggle(editor, arcs);
    gp_marks_clear(editor, arcs);
    for (int64_t i = 0; i < arcs->count; i++) {
        mend_vertex(editor, arcs->items[i] >> 2);
        mend_vertex(editor, gp_arc_end(editor, arcs->items[i]));
    }
}
