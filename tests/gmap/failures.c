/* Each allocation fails in turn in calls on maps that no other test fails. */
#include "tests/support/maps.h"

#include "gmap/base.h"

#include <gpyr/attribute.h>
#include <gpyr/homology.h>
#include <gpyr/marks.h>

static gpyr_status mark(gpyr_context *context, const gpyr_map *map) {
    gpyr_marks *marks = NULL;
    GP_TRY(gpyr_marks_create(context, map, &marks));
    const gpyr_status status = gpyr_marks_set(context, marks, GPYR_ALPHA(0), 0, true);
    require(gpyr_marks_count(marks) == (status == GPYR_OK ? 2 : 0));
    gpyr_marks_free(marks);
    return status;
}

static gpyr_status derive(gpyr_context *context, void *map) {
    gpyr_map *boundary = NULL, *dual = NULL;
    gpyr_homology *homology = NULL;
    int64_t cells[16];
    require(gpyr_map_dart_limit(map) <= 16);
    gpyr_status status = gpyr_map_boundary(context, map, &boundary, NULL);
    require((status == GPYR_OK) == (boundary != NULL));
    status = status ? status : gpyr_map_dual(context, map, &dual);
    status = status ? status : gpyr_map_homology(context, map, &homology);
    require((status == GPYR_OK) == (homology != NULL));
    status = status ? status : gpyr_map_number_cells(context, map, 1, cells);
    status = status ? status : gpyr_map_is_orientable(context, map, &(bool){false});
    gpyr_map_free(boundary);
    gpyr_map_free(dual);
    gpyr_homology_free(homology);
    return status ? status : mark(context, map);
}

Test(failures, of_what_is_derived_from_a_map) {
    for (int k = 0; k < 2; k++) {
        gpyr_map *map = surface(k ? "aa" : "abac");
        fail_each_allocation(derive, map);
        gpyr_map_free(map);
    }
}

static gpyr_status number_vertices(gpyr_context *context, void *map) {
    int64_t *cells = gp_alloc(test_context(), gpyr_map_dart_limit(map), sizeof *cells);
    const gpyr_status status = gpyr_map_number_cells(context, map, 0, cells);
    gp_free(cells);
    return status;
}

Test(failures, while_two_threads_number_cells) {
    gpyr_map *map = sewn_cubes(2, (int64_t[]){91, 91}, NULL, 0);
    fail_each_allocation_on(2, number_vertices, map);
    gpyr_map_free(map);
}

static gpyr_status set_values(gpyr_context *context, void *map) {
    gpyr_map *copy = NULL;
    GP_TRY(gpyr_map_copy(context, map, &copy, NULL));
    gpyr_attribute *attribute = gpyr_map_edit_attribute(copy, "a");
    const gpyr_status status =
        gpyr_attribute_set_values(context, attribute, LIST_OF(0, 2, 4), (uint8_t[]){7, 8, 9});
    for (gpyr_dart dart = 0; dart < 6; dart++) {
        const uint8_t *value = gpyr_attribute_get(attribute, dart);
        require(status == GPYR_OK ? value && *value == 7 + dart / 2 : !value);
    }
    gpyr_map_free(copy);
    return status;
}

Test(failures, set_none_of_many_values) {
    gpyr_map *map = surface("abc");
    assert_ok(gpyr_map_add_attribute(test_context(), map,
                                     &(gpyr_attribute_spec){.name = "a", .dimension = 1}));
    fail_each_allocation(set_values, map);
    gpyr_map_free(map);
}
