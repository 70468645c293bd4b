/* Insertion of a vertex, an edge or a face: the inverse of Definition 3.
 *
 * A new i-cell slips in between some darts, its hosts, and their images under alpha_i. It has one
 * dart for each host and is sewn as they are, but for alpha_(i-1), which the caller chooses by
 * pairing the hosts. */
#include "gmap/change.h"

typedef struct insertion {
    gpyr_map *map;
    int i;
    gp_pairing hosts; /* for a vertex, only their list */
    gp_table guest;   /* by host: its new dart */
    gpyr_list scratch;
} insertion;

static gpyr_status insert(gpyr_context *context, insertion *in) {
    gpyr_map *map = in->map;
    const int i = in->i;
    const gpyr_list *hosts = &in->hosts.darts;
    GP_TRY(gp_table_reserve(context, &in->guest, hosts->count));
    GP_TRY(gp_add_darts(context, map, hosts->count, hosts->count, &in->scratch));
    const int64_t *guests = in->scratch.items;
    for (int64_t k = 0; k < hosts->count; k++) {
        gp_table_set(&in->guest, hosts->items[k], guests[k]);
    }
    for (int64_t k = 0; k < hosts->count; k++) {
        const gpyr_dart host = hosts->items[k];
        for (int j = 0; j <= map->dimension; j++) {
            const gpyr_dart model = j == i - 1 ? gp_table_get(&in->hosts.partner, host)
                                               : gp_alpha(map, j == i + 1 ? i : j, host);
            gp_row(map, guests[k])[j] = (uint32_t)gp_table_get(&in->guest, model);
        }
        gp_link(map, i, host, guests[k]);
    }
    gp_attributes_mend(map, hosts);
    return GPYR_OK;
}

/* Inserts the cell if `status`, that of choosing the hosts, allows, and cleans up. */
static gpyr_status finish(gpyr_context *context, gpyr_status status, insertion *in,
                          gpyr_dart *dart) {
    if (status == GPYR_OK) {
        status = insert(context, in);
    }
    if (status == GPYR_OK && dart) {
        *dart = gp_alpha(in->map, in->i, in->hosts.darts.items[0]);
    }
    gp_pairing_free(&in->hosts);
    gp_table_free(&in->guest);
    gpyr_list_free(&in->scratch);
    return status;
}

static gpyr_status require_room(gpyr_context *context, const insertion *in) {
    static const char *const names[] = {"a vertex", "an edge", "a face"};
    GP_TRY(gp_require_stored(context, in->map));
    if (in->map->dimension <= in->i) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "inserting %s needs a map of dimension %d or more", names[in->i], in->i + 1);
    }
    return GPYR_OK;
}

/* The involutions that keep a dart at one corner, where the new i-cell gets an (i-2)-cell. */
static unsigned corner_involutions(const insertion *in) {
    return gp_all_involutions(in->map) & ~(GPYR_ALPHA(in->i) - 1) & ~GPYR_ALPHA(in->i + 1);
}

/* Walks from a dart by alpha_(i-1), alpha_i, alpha_(i-1), ... to the first dart of a corner, which
 * then faces it; GPYR_NONE if the walk closes or ends first. */
static gpyr_dart walk_to_corner(const insertion *in, gpyr_dart start, const gp_table *corner) {
    gpyr_dart dart = start;
    do {
        const gpyr_dart next = gp_alpha(in->map, in->i - 1, dart);
        if (next != dart && gp_table_get(corner, next) != GPYR_NONE) {
            return next;
        }
        const gpyr_dart after = gp_alpha(in->map, in->i, next);
        if (next == dart || after == next) {
            break;
        }
        dart = after;
    } while (dart != start);
    return GPYR_NONE;
}

/* The dart at the corner of `b` that is on the same side as `a`; GPYR_NONE if there is no way from
 * one to the other. Where there are free darts, only one of the two ways round may lead there. */
static gpyr_status find_side(gpyr_context *context, insertion *in, gpyr_dart a, gpyr_dart b,
                             gpyr_dart *side) {
    gp_table corner = {0};
    gpyr_status status = gpyr_map_orbit(context, in->map, corner_involutions(in), b, &in->scratch);
    for (int64_t k = 0; status == GPYR_OK && k < in->scratch.count; k++) {
        status = gp_table_put(context, &corner, in->scratch.items[k], 0);
    }
    *side = gp_table_get(&corner, a) != GPYR_NONE ? a : walk_to_corner(in, a, &corner);
    if (*side == GPYR_NONE) {
        const gpyr_dart back = walk_to_corner(in, gp_alpha(in->map, in->i, a), &corner);
        *side = back == GPYR_NONE ? back : gp_alpha(in->map, in->i, back);
    }
    gp_table_free(&corner);
    return status;
}

gpyr_status gpyr_map_insert_vertex(gpyr_context *context, gpyr_map *map, gpyr_dart edge,
                                   gpyr_dart *dart) {
    insertion in = {.map = map, .i = 0};
    GP_TRY(require_room(context, &in));
    return finish(context, gpyr_map_cell(context, map, 1, edge, &in.hosts.darts), &in, dart);
}

static gpyr_status pair_corners(gpyr_context *context, insertion *in, gpyr_dart a, gpyr_dart b) {
    GP_TRY(gp_require_dart(context, in->map, a));
    gpyr_dart side = GPYR_NONE;
    GP_TRY(find_side(context, in, a, b, &side));
    bool fits = false;
    GP_TRY(gp_pair_orbits(context, in->map, corner_involutions(in), a, side == GPYR_NONE ? b : side,
                          &in->hosts, &fits));
    return fits ? GPYR_OK
                : GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                          "cannot insert an edge between darts %" PRId64 " and %" PRId64 ": %s", a,
                          b, side == a ? "they are at one corner" : "their corners are not alike");
}

gpyr_status gpyr_map_insert_edge(gpyr_context *context, gpyr_map *map, gpyr_dart a, gpyr_dart b,
                                 gpyr_dart *dart) {
    insertion in = {.map = map, .i = 1};
    GP_TRY(require_room(context, &in));
    return finish(context, pair_corners(context, &in, a, b), &in, dart);
}

static gpyr_status pair_sides(gpyr_context *context, insertion *in, gpyr_dart from, gpyr_dart to) {
    GP_TRY(gp_require_dart(context, in->map, from));
    const gpyr_dart end = gp_alpha(in->map, 0, from);
    gpyr_dart side = GPYR_NONE;
    GP_TRY(find_side(context, in, end, to, &side));
    bool fits = false;
    if (side != GPYR_NONE) {
        GP_TRY(
            gp_pair_orbits(context, in->map, corner_involutions(in), end, side, &in->hosts, &fits));
    }
    return fits ? GPYR_OK
                : GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                          "cannot insert a face: after dart %" PRId64 ", dart %" PRId64 " %s", from,
                          to,
                          side == GPYR_NONE ? "does not go on from the same vertex of the volume"
                                            : "takes an edge twice, or one that is not sewn alike");
}

static gpyr_status pair_path(gpyr_context *context, insertion *in, const gpyr_list *path) {
    if (path->count < 1) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION, "cannot insert a face: the path is empty");
    }
    for (int64_t k = 0; k < path->count; k++) {
        GP_TRY(pair_sides(context, in, path->items[k], path->items[(k + 1) % path->count]));
    }
    gpyr_dart dart = path->items[0];
    for (int64_t k = 0; k < path->count; k++) {
        dart = gp_table_get(&in->hosts.partner, gp_alpha(in->map, 0, dart));
    }
    return dart == path->items[0] ? GPYR_OK
                                  : GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                                            "cannot insert a face: the path has only one side");
}

gpyr_status gpyr_map_insert_face(gpyr_context *context, gpyr_map *map, const gpyr_list *path,
                                 gpyr_dart *dart) {
    insertion in = {.map = map, .i = 2};
    GP_TRY(require_room(context, &in));
    return finish(context, pair_path(context, &in, path), &in, dart);
}
