/* Dual, boundary, components, orientability, Euler characteristic and equality. */
#include "gmap/invariants.h"

#include "gmap/attribute.h"
#include "gmap/lattice.h"
#include "gmap/orbit_numbers.h"

enum { REPORT_EVERY = 1 << 20 };

gpyr_status gpyr_map_dual(gpyr_context *context, const gpyr_map *map, gpyr_map **dual) {
    gpyr_map *result = NULL;
    GP_TRY(gp_map_store(context, map, &result, NULL));
    const int n = map->dimension;
    for (gpyr_dart d = 0; d < result->limit; d++) {
        uint32_t *row = gp_row(result, d);
        for (int i = 0; i < n - i; i++) {
            const uint32_t low = row[i];
            row[i] = row[n - i];
            row[n - i] = low;
        }
    }
    for (gpyr_attribute *a = gp_first_attribute(result); a; a = a->next) {
        a->spec.dimension = n - a->spec.dimension;
    }
    *dual = result;
    return GPYR_OK;
}

/* The other n-free dart around the (n-2)-cell of an n-free dart. */
static gpyr_dart along_boundary(const gpyr_map *map, gpyr_dart dart) {
    const int n = map->dimension;
    dart = gp_alpha(map, n - 1, dart);
    while (gp_alpha(map, n, dart) != dart) {
        dart = gp_alpha(map, n - 1, gp_alpha(map, n, dart));
    }
    return dart;
}

static gpyr_status link_boundary(gpyr_context *context, const gpyr_map *map, const gpyr_list *darts,
                                 gpyr_map **boundary) {
    const int n = map->dimension;
    uint32_t *number = gp_alloc(context, darts->count ? map->limit : 0, sizeof *number);
    const gpyr_status status =
        number ? gp_map_allocate(context, n - 1, darts->count, boundary) : GPYR_ERROR_MEMORY;
    for (int64_t d = 0; status == GPYR_OK && d < darts->count; d++) {
        number[darts->items[d]] = (uint32_t)d;
    }
    for (int64_t d = 0; status == GPYR_OK && d < darts->count; d++) {
        uint32_t *row = gp_row(*boundary, d);
        for (int i = 0; i < n - 1; i++) {
            row[i] = number[gp_alpha(map, i, darts->items[d])];
        }
        row[n - 1] = number[along_boundary(map, darts->items[d])];
    }
    gp_free(number);
    return status;
}

gpyr_status gpyr_map_boundary(gpyr_context *context, const gpyr_map *map, gpyr_map **boundary,
                              gpyr_list *origin) {
    if (map->dimension == 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a map of dimension 0 has no boundary map");
    }
    gpyr_list scratch = {0};
    gpyr_list *darts = origin ? origin : &scratch;
    darts->count = 0;
    gpyr_status status = GPYR_OK;
    for (gpyr_dart d = gp_seek(map, 0, map->limit); status == GPYR_OK && d < map->limit;
         d = gp_seek(map, d + 1, map->limit)) {
        if (gp_alpha(map, map->dimension, d) == d) {
            status = gpyr_list_push(context, darts, d);
        }
    }
    if (status == GPYR_OK) {
        status = link_boundary(context, map, darts, boundary);
    }
    gpyr_list_free(&scratch);
    return status;
}

bool gpyr_map_is_closed(const gpyr_map *map) {
    GPYR_FOR_EACH_DART (d, map) {
        for (int i = 0; i <= map->dimension; i++) {
            if (gp_alpha(map, i, d) == d) {
                return false;
            }
        }
    }
    return true;
}

gpyr_status gpyr_map_components(gpyr_context *context, const gpyr_map *map, gpyr_list *firsts) {
    return gpyr_map_orbits(context, map, gp_all_involutions(map), firsts);
}

/* A breadth-first search that holds only its last two fronts. */
typedef struct orientation {
    const gpyr_map *map;
    uint64_t *seen, *odd;
    gpyr_list fronts[2];
    int64_t done;
    gpyr_dart clash;
} orientation;

static gpyr_status reach(gpyr_context *context, orientation *o, gpyr_dart dart, bool odd) {
    if (gp_bits_has(o->seen, dart)) {
        if (gp_bits_has(o->odd, dart) != odd && o->clash == GPYR_NONE) {
            o->clash = dart;
        }
        return GPYR_OK;
    }
    gp_bits_add(o->seen, dart);
    if (odd) {
        gp_bits_add(o->odd, dart);
    }
    if (++o->done % REPORT_EVERY == 0) {
        GP_TRY(gp_progress(context, "orienting", o->done, o->map->count));
    }
    return gpyr_list_push(context, &o->fronts[odd], dart);
}

static gpyr_status orient_component(gpyr_context *context, orientation *o, gpyr_dart first) {
    GP_TRY(reach(context, o, first, false));
    for (bool odd = false; o->fronts[odd].count > 0; odd = !odd) {
        gpyr_list *front = &o->fronts[odd];
        while (front->count > 0) {
            const gpyr_dart dart = front->items[--front->count];
            for (int i = 0; i <= o->map->dimension; i++) {
                const gpyr_dart other = gp_alpha(o->map, i, dart);
                GP_TRY(other == dart ? GPYR_OK : reach(context, o, other, !odd));
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gp_orient_darts(gpyr_context *context, const gpyr_map *map, uint64_t **odd,
                            gpyr_dart *clash) {
    orientation o = {.map = map, .seen = gp_bits_create(context, map->limit), .clash = GPYR_NONE};
    o.odd = o.seen ? gp_bits_create(context, map->limit) : NULL;
    gpyr_status status = o.odd ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (gpyr_dart d = gp_seek(map, 0, map->limit); status == GPYR_OK && d < map->limit;
         d = gp_seek(map, d + 1, map->limit)) {
        if (!gp_bits_has(o.seen, d)) {
            status = orient_component(context, &o, d);
        }
    }
    gp_free(o.seen);
    gpyr_list_free(&o.fronts[0]);
    gpyr_list_free(&o.fronts[1]);
    if (status != GPYR_OK) {
        gp_free(o.odd);
        return status;
    }
    *odd = o.odd;
    *clash = o.clash;
    return GPYR_OK;
}

gpyr_status gpyr_map_is_orientable(gpyr_context *context, const gpyr_map *map, bool *orientable) {
    uint64_t *odd = NULL;
    gpyr_dart clash = GPYR_NONE;
    GP_TRY(gp_orient_darts(context, map, &odd, &clash));
    gp_free(odd);
    *orientable = clash == GPYR_NONE;
    return GPYR_OK;
}

gpyr_status gpyr_map_euler_characteristic(gpyr_context *context, const gpyr_map *map,
                                          int64_t *characteristic) {
    int64_t counts[GPYR_MAX_DIMENSION + 1];
    GP_TRY(gpyr_map_count_cells(context, map, counts));
    *characteristic = 0;
    for (int i = 0; i <= map->dimension; i++) {
        *characteristic += i % 2 ? -counts[i] : counts[i];
    }
    return GPYR_OK;
}

bool gpyr_map_equal(const gpyr_map *a, const gpyr_map *b) {
    if (a->dimension != b->dimension || a->count != b->count) {
        return false;
    }
    GPYR_FOR_EACH_DART (d, a) {
        if (!gp_has(b, d)) {
            return false;
        }
        for (int i = 0; i <= a->dimension; i++) {
            if (gp_alpha(a, i, d) != gp_alpha(b, i, d)) {
                return false;
            }
        }
    }
    return true;
}

gpyr_status gpyr_map_count_cells(gpyr_context *context, const gpyr_map *map, int64_t *counts) {
    if (gp_grid_lattice(map)) {
        gp_grid_count_cells(gp_grid_lattice(map), counts);
        return GPYR_OK;
    }
    return gp_count_orbit_cells(context, map, counts);
}
