/* Sequences of operations on a map with attributes. The first byte is the dimension, and each four
 * after it are an operation, a dimension and two darts. Every step must leave a G-map whose cells
 * each have one value, and simplifying the last must keep its homology. */
#include "tests/fuzz/fuzz.h"

#include <gpyr/attribute.h>
#include <gpyr/homology.h>
#include <gpyr/invariants.h>
#include <gpyr/sew.h>

enum { MAX_STEPS = 48, MAX_DARTS = 256 };

static const char *const names[] = {"0", "1", "2", "3", "4"};

static void apply_kernel(gpyr_context *context, gpyr_map **map, int i, gpyr_dart a, gpyr_dart b) {
    gpyr_kernel *kernel = NULL;
    gpyr_map *result = NULL;
    fuzz_require(gpyr_kernel_create(context, *map, &kernel) == GPYR_OK);
    (void)gpyr_kernel_add(context, kernel, GPYR_REMOVE, i, a);
    (void)gpyr_kernel_add(context, kernel, GPYR_CONTRACT, (int)(a % 5), b);
    fuzz_require(gpyr_kernel_apply(context, kernel, &result, NULL) == GPYR_OK);
    gpyr_kernel_free(kernel);
    gpyr_map_free(*map);
    *map = result;
}

/* Walks from `a`, crossing to the next face where a bit of `turns` says so. */
static gpyr_status insert_face(gpyr_context *context, gpyr_map *map, gpyr_dart a, int64_t turns) {
    int64_t sides[8];
    gpyr_list path = {.items = sides};
    for (gpyr_dart d = a; path.count == 0 || (d != a && path.count < 8); turns /= 2) {
        sides[path.count++] = d;
        d = gpyr_map_alpha(map, 1, gpyr_map_alpha(map, 0, d));
        d = turns % 2 ? gpyr_map_alpha(map, 1, gpyr_map_alpha(map, 2, d)) : d;
    }
    return gpyr_map_insert_face(context, map, &path, NULL);
}

static gpyr_status operate(gpyr_context *context, gpyr_map **map, const uint8_t *step) {
    const int i = step[1] % (gpyr_map_dimension(*map) + 1);
    const gpyr_dart a = step[2] % (gpyr_map_dart_limit(*map) + 1);
    const gpyr_dart b = step[3] % (gpyr_map_dart_limit(*map) + 1);
    switch (step[0] % 12) {
    case 0:
        return gpyr_map_add_polygon(context, *map, step[2] % 6, NULL);
    case 1:
        return gpyr_map_add_simplex(context, *map, i, NULL);
    case 2:
        return gpyr_map_sew(context, *map, i, a, b);
    case 3:
        return gpyr_map_unsew(context, *map, i, a);
    case 4:
        return gpyr_map_remove_cell(context, *map, i, a);
    case 5:
        return gpyr_map_contract_cell(context, *map, i, a);
    case 6:
        return gpyr_map_insert_vertex(context, *map, a, NULL);
    case 7:
        return gpyr_map_insert_edge(context, *map, a, b, NULL);
    case 8:
        return insert_face(context, *map, a, b);
    case 9:
        return gpyr_map_delete_component(context, *map, a);
    case 10:
        return gpyr_attribute_set(context, gpyr_map_edit_attribute(*map, names[i]), a,
                                  b ? step + 3 : NULL);
    default:
        apply_kernel(context, map, i, a, b);
        return GPYR_OK;
    }
}

static void check_attribute(const gpyr_map *map, int k) {
    const gpyr_attribute *attribute = gpyr_map_attribute(map, names[k]);
    GPYR_FOR_EACH_DART (d, map) {
        for (int i = 0; i <= gpyr_map_dimension(map); i++) {
            fuzz_require(i == k || gpyr_attribute_get(attribute, d) ==
                                       gpyr_attribute_get(attribute, gpyr_map_alpha(map, i, d)));
        }
    }
}

static void check_simplification(gpyr_context *context, const gpyr_map *map) {
    gpyr_map *simple = NULL;
    gpyr_homology *before = NULL;
    gpyr_homology *after = NULL;
    fuzz_require(gpyr_map_simplify(context, map, &simple, NULL) == GPYR_OK);
    fuzz_require(gpyr_map_homology(context, map, &before) == GPYR_OK);
    fuzz_require(gpyr_map_homology(context, simple, &after) == GPYR_OK);
    for (int k = 0; k <= gpyr_map_dimension(map); k++) {
        const gpyr_list *torsion = gpyr_homology_torsion(before, k);
        fuzz_require(gpyr_homology_betti(before, k) == gpyr_homology_betti(after, k));
        fuzz_require(torsion->count == gpyr_homology_torsion(after, k)->count);
        for (int64_t t = 0; t < torsion->count; t++) {
            fuzz_require(torsion->items[t] == gpyr_homology_torsion(after, k)->items[t]);
        }
    }
    gpyr_homology_free(after);
    gpyr_homology_free(before);
    gpyr_map_free(simple);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    gpyr_context *context = fuzz_context();
    gpyr_map *map = NULL;
    const int n = size ? data[0] % 5 : 0;
    fuzz_require(gpyr_map_create(context, n, &map) == GPYR_OK);
    for (int k = 0; k <= n; k++) {
        const gpyr_attribute_spec spec = {.name = names[k], .dimension = k, .type = GPYR_UINT8};
        fuzz_require(gpyr_map_add_attribute(context, map, &spec) == GPYR_OK);
    }
    for (size_t at = 1;
         at + 4 <= size && at / 4 < MAX_STEPS && gpyr_map_dart_count(map) < MAX_DARTS; at += 4) {
        const int64_t count = gpyr_map_dart_count(map);
        fuzz_require(operate(context, &map, data + at) == GPYR_OK ||
                     gpyr_map_dart_count(map) == count);
        fuzz_require(gpyr_map_check(context, map) == GPYR_OK);
        for (int k = 0; k <= n; k++) {
            check_attribute(map, k);
        }
    }
    check_simplification(context, map);
    gpyr_map_free(map);
    fuzz_finish(context);
    return 0;
}
