#include "gmap/attribute.h"
#include "tests/support/maps.h"

static const char *const names[] = {"0", "1", "2", "3", "4"};

static void add(void *user, void *kept, const void *other) {
    (void)user;
    *(int64_t *)kept += *(const int64_t *)other;
}

/* The first part gets a third, so that the parts can be told apart. */
static void share(void *user, void *first, void *rest) {
    (void)user;
    *(int64_t *)first /= 3;
    *(int64_t *)rest -= *(int64_t *)first;
}

static gpyr_attribute_spec mass_spec(int i) {
    return (gpyr_attribute_spec){names[i], i, GPYR_INT64, .hooks = {.merge = add, .split = share}};
}

static void set_mass(gpyr_map *map, int i, gpyr_dart dart, int64_t mass) {
    if (!gpyr_map_attribute(map, names[i])) {
        const gpyr_attribute_spec spec = mass_spec(i);
        assert_ok(gpyr_map_add_attribute(test_context(), map, &spec));
    }
    assert_ok(
        gpyr_attribute_set(test_context(), gpyr_map_edit_attribute(map, names[i]), dart, &mass));
}

/* -1 for none. */
static int64_t mass_of(const gpyr_map *map, int i, gpyr_dart dart) {
    const int64_t *mass = gpyr_attribute_get(gpyr_map_attribute(map, names[i]), dart);
    return mass ? *mass : -1;
}

/* Also requires that the darts of a cell, and no others, share one slot, and that none is lost. */
static int64_t total_mass(const gpyr_map *map, int i) {
    const gpyr_attribute *attribute = gpyr_map_attribute(map, names[i]);
    gpyr_list firsts = {0};
    gpyr_list cell = {0};
    int64_t total = 0;
    int64_t slots = 1;
    assert_ok(gpyr_map_cells(test_context(), map, i, &firsts));
    for (int64_t k = 0; k < firsts.count; k++) {
        const uint32_t slot = gp_slot_of(attribute, firsts.items[k]);
        assert_ok(gpyr_map_cell(test_context(), map, i, firsts.items[k], &cell));
        for (int64_t d = 0; d < cell.count; d++) {
            require(gp_slot_of(attribute, cell.items[d]) == slot);
        }
        require(!slot || attribute->holders[slot] == cell.count);
        total += slot ? mass_of(map, i, firsts.items[k]) : 0;
        slots += slot > 0;
    }
    for (int64_t spare = attribute->first_spare; spare; spare = attribute->holders[spare]) {
        slots++;
    }
    require(slots == attribute->slot_limit);
    gpyr_list_free(&cell);
    gpyr_list_free(&firsts);
    return total;
}

Test(attribute, holds_one_value_for_a_cell) {
    gpyr_map *map = figure_one();
    set_mass(map, 0, 1, 5);
    cr_assert(mass_of(map, 0, 20) == 5 && mass_of(map, 0, 0) == -1);
    cr_assert(mass_of(map, 0, -1) == -1 && mass_of(map, 0, 1000) == -1);
    gpyr_attribute *attribute = gpyr_map_edit_attribute(map, "0");
    assert_ok(gpyr_attribute_set(test_context(), attribute, 0, gpyr_attribute_get(attribute, 2)));
    assert_ok(gpyr_attribute_set(test_context(), attribute, 19, NULL));
    cr_assert(mass_of(map, 0, 1) == -1 && total_mass(map, 0) == 5);
    gpyr_map *dual = dual_of(map);
    cr_assert_eq(gpyr_attribute_describe(gpyr_map_attribute_at(dual, 0))->dimension, 2);
    cr_assert_eq(mass_of(dual, 0, 4), 5);
    cr_assert(gpyr_map_delete_attribute(map, "0") && !gpyr_map_delete_attribute(map, "0"));
    cr_assert_null(gpyr_map_attribute_at(map, 0));
    gpyr_map_free(dual);
    gpyr_map_free(map);
}

Test(attribute, refuses_bad_descriptions) {
    gpyr_map *map = figure_one();
    set_mass(map, 0, 0, 1);
    const gpyr_attribute_spec specs[] = {{.name = "0"},
                                         {.name = ""},
                                         {.name = NULL},
                                         {.name = "a", .dimension = 3},
                                         {.name = "a", .type = GPYR_FLOAT64 + 1},
                                         {.name = "a", .components = 65537}};
    for (size_t k = 0; k < GP_LENGTH(specs); k++) {
        assert_fails(gpyr_map_add_attribute(test_context(), map, &specs[k]), GPYR_ERROR_ARGUMENT,
                     "cannot add attribute");
    }
    cr_assert_null(gpyr_map_attribute_at(map, 1));
    gpyr_map_free(map);
}

Test(attribute, the_first_dart_chooses_the_kept_value_and_the_first_part) {
    gpyr_map *map = surface("abcd");
    set_mass(map, 2, 0, 90);
    gpyr_dart edge = GPYR_NONE;
    assert_ok(gpyr_map_insert_edge(test_context(), map, 4, 0, &edge));
    cr_assert(mass_of(map, 2, 4) == 30 && mass_of(map, 2, 3) == 60);
    gpyr_attribute_set_hooks(gpyr_map_edit_attribute(map, "2"), NULL);
    assert_ok(gpyr_map_remove_cell(test_context(), map, 1, follow(map, edge, "2")));
    cr_assert_eq(mass_of(map, 2, 4), 60);
    gpyr_map_free(map);
}

/* The pixel in the middle loses all its darts, and the face falls into two. */
Test(attribute, a_kernel_merges_cells_that_vanish_and_splits_those_that_part) {
    gpyr_map *map = sewn_cubes(2, (int64_t[]){5, 3}, NULL, 0);
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
    GPYR_FOR_EACH_DART (d, map) {
        const gpyr_dart other = follow(map, d, "2");
        set_mass(map, 2, d, d / 8 == 6 ? 1000 : 3);
        if (other != d && d / 8 != 6 && other / 8 != 6) {
            assert_ok(gpyr_kernel_add(test_context(), kernel, GPYR_REMOVE, 1, d));
        }
    }
    gpyr_map *result = NULL;
    assert_ok(gpyr_kernel_apply(test_context(), kernel, &result, NULL));
    assert_cells(result, "20 20 3");
    cr_assert(mass_of(result, 2, 0) == 14 && total_mass(result, 2) == 1042);
    gpyr_map_free(result);
    gpyr_kernel_free(kernel);
    gpyr_map_free(map);
}

static gpyr_map *random_masses(uint64_t *seed, int n, int64_t *totals) {
    gpyr_map *map = random_map(seed, n);
    for (int i = 0; i <= n; i++) {
        for (int k = 0; k < 12; k++) {
            set_mass(map, i, random_dart(seed, map), random_below(seed, 1000000));
        }
        totals[i] = total_mass(map, i);
    }
    return map;
}

Test(attribute, sewing_and_insertion_conserve_mass) {
    uint64_t seed = 1;
    for (int round = 0; round < 120; round++) {
        const int n = 1 + round % 4;
        int64_t totals[5];
        gpyr_map *map = random_masses(&seed, n, totals);
        for (int step = 0; step < 6; step++) {
            const int i = (int)random_below(&seed, n + 1);
            const gpyr_dart dart = random_dart(&seed, map);
            (void)gpyr_map_unsew(test_context(), map, i, dart);
            (void)gpyr_map_sew(test_context(), map, i, dart, random_dart(&seed, map));
            (void)insert_at_random(&seed, map, step % 3, NULL);
        }
        for (int i = 0; i <= n; i++) {
            require(total_mass(map, i) == totals[i]);
        }
        gpyr_map_free(map);
    }
}

Test(attribute, a_kernel_and_single_operations_lose_the_same_mass) {
    uint64_t seed = 2;
    for (int round = 0; round < 200; round++) {
        const int n = 1 + round % 4;
        int64_t totals[5];
        gpyr_map *map = random_masses(&seed, n, totals);
        const gpyr_fate fate = random_fate(&seed, n);
        const gpyr_dart dart = random_dart(&seed, map);
        gpyr_kernel *kernel = NULL;
        assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
        (void)gpyr_kernel_add(test_context(), kernel, fate.operation, fate.dimension, dart);
        gpyr_map *result = NULL;
        assert_ok(gpyr_kernel_apply(test_context(), kernel, &result, NULL));
        gpyr_kernel_free(kernel);
        (void)take_out(map, fate, dart);
        for (int i = 0; i <= n; i++) {
            require(total_mass(map, i) == total_mass(result, i));
            require(total_mass(map, i) <= totals[i]);
        }
        gpyr_map_free(map);
        kernel = random_kernel(&seed, result);
        assert_ok(gpyr_kernel_apply(test_context(), kernel, &map, NULL));
        for (int i = 0; i <= n; i++) {
            require(total_mass(map, i) <= total_mass(result, i));
        }
        gpyr_kernel_free(kernel);
        gpyr_map_free(result);
        gpyr_map_free(map);
    }
}

Test(attribute, is_dumped_and_restored) {
    gpyr_map *map = figure_one();
    gpyr_map *other = figure_one();
    set_mass(map, 2, 21, 7);
    set_mass(map, 2, 5, 9);
    gpyr_list darts = {0};
    void *values = NULL;
    assert_ok(gp_attribute_dump(test_context(), gpyr_map_attribute(map, "2"), &darts, &values));
    cr_assert(same_list(&darts, LIST_OF(0, 10)));
    const gpyr_attribute_spec spec = mass_spec(2);
    assert_fails(gp_attribute_restore(test_context(), other, &spec, 2, (int64_t[]){0, 1}, values),
                 GPYR_ERROR_INVALID, "second value");
    assert_fails(gp_attribute_restore(test_context(), other, &spec, 1, (int64_t[]){22}, values),
                 GPYR_ERROR_INVALID, "does not exist");
    assert_ok(gp_attribute_restore(test_context(), other, &spec, 2, darts.items, values));
    cr_assert(mass_of(other, 2, 21) == 7 && mass_of(other, 2, 8) == -1);
    gp_free(values);
    gpyr_list_free(&darts);
    gpyr_map_free(other);
    gpyr_map_free(map);
}

static gpyr_status change(gpyr_context *context, gpyr_map *map, int step) {
    const gpyr_attribute_spec spec = mass_spec(1);
    switch (step) {
    case 0:
        return gpyr_map_add_attribute(context, map, &spec);
    case 1:
        return gpyr_attribute_set(context, gpyr_map_edit_attribute(map, "1"), 0, &(int64_t){8});
    case 2:
        return gpyr_map_insert_face(context, map, LIST_OF(0, 2, 4, 6), NULL);
    case 3:
        return gpyr_map_insert_edge(context, map, 0, 4, NULL);
    case 4:
        return gpyr_map_insert_vertex(context, map, 0, NULL);
    case 5:
        return gpyr_map_add_simplex(context, map, 3, NULL);
    case 6:
        return gpyr_map_unsew(context, map, 2, 2);
    case 7:
        return gpyr_map_sew(context, map, 2, 2, 3);
    default:
        return gpyr_map_contract_cell(context, map, 1, 4);
    }
}

static gpyr_status change_and_apply(gpyr_context *context, void *start) {
    gpyr_map *map = NULL;
    gpyr_status status = gpyr_map_copy(context, start, &map, NULL);
    for (int step = 0; status == GPYR_OK && step < 9; step++) {
        gpyr_map *before = copy_of(map);
        status = change(context, map, step);
        require(status == GPYR_OK || gpyr_map_equal(map, before));
        require(total_mass(map, 2) == 90);
        gpyr_map_free(before);
    }
    gpyr_kernel *kernel = NULL;
    gpyr_map *result = NULL;
    status = status ? status : gpyr_kernel_create(context, map, &kernel);
    status = status ? status : gpyr_kernel_add(context, kernel, GPYR_CONTRACT, 1, 0);
    status = status ? status : gpyr_kernel_apply(context, kernel, &result, NULL);
    gpyr_map_free(result);
    gpyr_kernel_free(kernel);
    gpyr_map_free(map);
    return status;
}

Test(attribute, a_failed_allocation_leaves_the_map_as_it_was) {
    gpyr_map *map = empty_map(3);
    assert_ok(gpyr_map_add_polygon(test_context(), map, 4, NULL));
    set_mass(map, 2, 0, 90);
    fail_each_allocation(change_and_apply, map);
    gpyr_map_free(map);
}
