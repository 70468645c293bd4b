/* Sets of darts. */
#include "gmap/map.h"

#include <gpyr/marks.h>
#include <string.h>

struct gpyr_marks {
    const gpyr_map *map;
    uint64_t *bits;
    int64_t words;
    int64_t count;
    gpyr_list orbit; /* scratch */
};

gpyr_status gpyr_marks_create(gpyr_context *context, const gpyr_map *map, gpyr_marks **marks) {
    gpyr_marks *made = gp_alloc_zeroed(context, 1, sizeof *made);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    made->map = map;
    *marks = made;
    return GPYR_OK;
}

void gpyr_marks_free(gpyr_marks *marks) {
    if (marks) {
        gp_free(marks->bits);
        gpyr_list_free(&marks->orbit);
        gp_free(marks);
    }
}

gpyr_status gpyr_marks_set(gpyr_context *context, gpyr_marks *marks, unsigned involutions,
                           gpyr_dart dart, bool marked) {
    GP_TRY(gpyr_map_orbit(context, marks->map, involutions, dart, &marks->orbit));
    GP_TRY(gp_reserve_zeroed(context, &marks->bits, &marks->words, marks->map->limit / 64 + 1,
                             sizeof *marks->bits));
    for (int64_t k = 0; k < marks->orbit.count; k++) {
        const gpyr_dart d = marks->orbit.items[k];
        marks->count += marked - gp_bits_has(marks->bits, d);
        if (marked) {
            gp_bits_add(marks->bits, d);
        } else {
            gp_bits_remove(marks->bits, d);
        }
    }
    return GPYR_OK;
}

bool gpyr_marks_has(const gpyr_marks *marks, gpyr_dart dart) {
    return dart >= 0 && dart / 64 < marks->words && gp_bits_has(marks->bits, dart);
}

int64_t gpyr_marks_count(const gpyr_marks *marks) {
    return marks->count;
}

void gpyr_marks_clear(gpyr_marks *marks) {
    if (marks->count > 0) {
        memset(marks->bits, 0, (size_t)marks->words * sizeof *marks->bits);
        marks->count = 0;
    }
}
