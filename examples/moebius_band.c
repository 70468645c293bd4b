/* Sews squares into a Moebius band, merges them with their areas, and prints the homology. */
#include <gpyr/attribute.h>
#include <gpyr/homology.h>
#include <gpyr/sew.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SQUARES = 5 };

static void check(const gpyr_context *context, gpyr_status status) {
    if (status != GPYR_OK) {
        (void)fprintf(stderr, "%s\n", gpyr_context_message(context));
        exit(1);
    }
}

/* The dart across a square from this one, on the same side of the band. */
static gpyr_dart across(const gpyr_map *map, gpyr_dart dart) {
    return gpyr_map_alpha(map, 1, gpyr_map_alpha(map, 0, gpyr_map_alpha(map, 1, dart)));
}

static gpyr_map *make_band(gpyr_context *context, gpyr_dart *squares) {
    gpyr_map *map = NULL;
    check(context, gpyr_map_create(context, 2, &map));
    for (int k = 0; k < SQUARES; k++) {
        check(context, gpyr_map_add_polygon(context, map, 4, &squares[k]));
    }
    for (int k = 1; k < SQUARES; k++) {
        check(context, gpyr_map_sew(context, map, 2, across(map, squares[k - 1]), squares[k]));
    }
    const gpyr_dart twisted = gpyr_map_alpha(map, 0, squares[0]);
    check(context, gpyr_map_sew(context, map, 2, across(map, squares[SQUARES - 1]), twisted));
    return map;
}

static void add_areas(void *user, void *kept, const void *other) {
    (void)user;
    *(double *)kept += *(const double *)other;
}

static void give_areas(gpyr_context *context, gpyr_map *map, const gpyr_dart *squares) {
    const gpyr_attribute_spec spec = {
        .name = "area", .dimension = 2, .type = GPYR_FLOAT64, .hooks.merge = add_areas};
    check(context, gpyr_map_add_attribute(context, map, &spec));
    gpyr_attribute *areas = gpyr_map_edit_attribute(map, "area");
    for (int k = 0; k < SQUARES; k++) {
        check(context, gpyr_attribute_set(context, areas, squares[k], &(double){1.0}));
    }
}

static gpyr_map *merge_squares(gpyr_context *context, const gpyr_map *map,
                               const gpyr_dart *squares) {
    gpyr_kernel *kernel = NULL;
    check(context, gpyr_kernel_create(context, map, &kernel));
    for (int k = 1; k < SQUARES; k++) {
        check(context, gpyr_kernel_add(context, kernel, GPYR_REMOVE, 1, squares[k]));
    }
    gpyr_map *merged = NULL;
    check(context, gpyr_kernel_apply(context, kernel, &merged, NULL));
    gpyr_kernel_free(kernel);
    return merged;
}

static void describe(gpyr_context *context, const gpyr_map *map) {
    const double *area = gpyr_attribute_get(gpyr_map_attribute(map, "area"), 0);
    printf("%" PRId64 " darts, first face of area %g,", gpyr_map_dart_count(map), *area);
    gpyr_homology *homology = NULL;
    check(context, gpyr_map_homology(context, map, &homology));
    for (int k = 0; k <= gpyr_map_dimension(map); k++) {
        printf(" b%d = %" PRId64, k, gpyr_homology_betti(homology, k));
    }
    gpyr_homology_free(homology);
    printf("\n");
}

int main(void) {
    gpyr_context *context = NULL;
    check(NULL, gpyr_context_create(NULL, &context));
    gpyr_dart squares[SQUARES];
    gpyr_map *band = make_band(context, squares);
    give_areas(context, band, squares);
    describe(context, band);

    gpyr_map *merged = merge_squares(context, band, squares);
    describe(context, merged);

    gpyr_map *simple = NULL;
    check(context, gpyr_map_simplify(context, merged, &simple, NULL));
    describe(context, simple);

    gpyr_map_free(simple);
    gpyr_map_free(merged);
    gpyr_map_free(band);
    gpyr_context_free(context);
    return 0;
}
