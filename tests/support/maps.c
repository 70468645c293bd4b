#include "tests/support/maps.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

gpyr_map *empty_map(int n) {
    gpyr_map *map = NULL;
    assert_ok(gpyr_map_create(test_context(), n, &map));
    return map;
}

gpyr_map *copy_of(const gpyr_map *map) {
    gpyr_map *copy = NULL;
    assert_ok(gpyr_map_copy(test_context(), map, &copy, NULL));
    return copy;
}

gpyr_map *dual_of(const gpyr_map *map) {
    gpyr_map *dual = NULL;
    assert_ok(gpyr_map_dual(test_context(), map, &dual));
    return dual;
}

static int64_t *new_table(int n, int64_t count) {
    return calloc((size_t)((n + 1) * count + 1), sizeof(int64_t));
}

static gpyr_map *from_table(int n, int64_t count, int64_t *alpha) {
    gpyr_map *map = NULL;
    assert_ok(gpyr_map_from_involutions(test_context(), n, count, alpha, &map));
    free(alpha);
    return map;
}

gpyr_map *figure_one(void) {
    static const int printed[3][22] = {
        {2, 1, 4, 3, 6, 5, 8, 7, 10, 9, 12, 11, 14, 13, 16, 15, 18, 17, 20, 19, 22, 21},
        {5, 3, 2, 8, 1, 7, 6, 4, 18, 13, 15, 19, 10, 17, 11, 22, 14, 9, 12, 21, 20, 16},
        {1, 2, 20, 19, 5, 6, 7, 8, 9, 10, 17, 18, 13, 14, 15, 16, 11, 12, 4, 3, 21, 22}};
    int64_t *alpha = new_table(2, 22);
    for (int k = 0; k < 3 * 22; k++) {
        alpha[k] = printed[k / 22][k % 22] - 1;
    }
    return from_table(2, 22, alpha);
}

gpyr_map *surface(const char *word) {
    gpyr_map *map = empty_map(2);
    assert_ok(gpyr_map_add_polygon(test_context(), map, (int64_t)strlen(word), NULL));
    for (int64_t a = 0; word[a]; a++) {
        for (int64_t b = 0; b < a; b++) {
            if (tolower(word[a]) == tolower(word[b])) {
                assert_ok(
                    gpyr_map_sew(test_context(), map, 2, 2 * a, 2 * b + (word[a] != word[b])));
            }
        }
    }
    return map;
}

/* A dart of a cube is a corner and an order of the axes, held as decimal digits. */
typedef struct cube {
    int n;
    int orders[120];
    int64_t order_count, darts;
} cube;

static const int places[] = {1, 10, 100, 1000, 10000, 100000};

static int axis_at(int order, int place) {
    return order / places[place] % 10;
}

static cube cube_of(int n) {
    cube c = {.n = n};
    for (int order = 0; order < places[n]; order++) {
        unsigned axes = 0;
        for (int place = 0; place < n; place++) {
            axes |= 1U << axis_at(order, place);
        }
        if (axes == (1U << n) - 1) {
            c.orders[c.order_count++] = order;
        }
    }
    c.darts = c.order_count << n;
    return c;
}

static int64_t cube_alpha(const cube *c, int i, int64_t dart) {
    const int order = c->orders[dart >> c->n];
    if (i == 0 || i == c->n) {
        return i == 0 ? dart ^ 1 << axis_at(order, 0) : dart;
    }
    const int swapped =
        order + (axis_at(order, i) - axis_at(order, i - 1)) * (places[i - 1] - places[i]);
    int64_t rank = 0;
    while (c->orders[rank] != swapped) {
        rank++;
    }
    return rank << c->n | (dart & ((1 << c->n) - 1));
}

static gpyr_map *loose_cubes(const cube *c, int64_t cubes) {
    const int64_t count = cubes * c->darts;
    int64_t *alpha = new_table(c->n, count);
    for (int i = 0; i <= c->n; i++) {
        for (int64_t d = 0; d < count; d++) {
            alpha[i * count + d] =
                d < c->darts ? cube_alpha(c, i, d) : alpha[i * count + d - c->darts] + c->darts;
        }
    }
    return from_table(c->n, count, alpha);
}

gpyr_map *sewn_cubes(int n, const int64_t *shape, const bool *present, unsigned wrapped) {
    const cube c = cube_of(n);
    int64_t strides[GPYR_MAX_DIMENSION + 1] = {1};
    for (int axis = 0; axis < n; axis++) {
        strides[axis + 1] = strides[axis] * shape[axis];
    }
    int64_t *first = new_table(0, strides[n]);
    int64_t cubes = 0;
    for (int64_t at = 0; at < strides[n]; at++) {
        first[at] = !present || present[at] ? cubes++ * c.darts : GPYR_NONE;
    }
    gpyr_map *map = loose_cubes(&c, cubes);
    for (int64_t at = 0; at < strides[n]; at++) {
        for (int64_t rank = 0; first[at] != GPYR_NONE && rank < c.order_count; rank++) {
            const int axis = axis_at(c.orders[rank], n - 1);
            const bool last = at / strides[axis] % shape[axis] == shape[axis] - 1;
            const int64_t next = first[at + strides[axis] - (last ? strides[axis + 1] : 0)];
            const gpyr_dart far = first[at] + (rank << n | 1 << axis);
            if ((!last || wrapped >> axis & 1) && next != GPYR_NONE &&
                gpyr_map_alpha(map, n, far) == far) {
                assert_ok(gpyr_map_sew(test_context(), map, n, far, next + (rank << n)));
            }
        }
    }
    free(first);
    return map;
}

void append_map(gpyr_map **map, const gpyr_map *part) {
    const int n = gpyr_map_dimension(*map);
    const int64_t old = gpyr_map_dart_count(*map);
    const int64_t count = old + gpyr_map_dart_count(part);
    int64_t *alpha = new_table(n, count);
    for (int i = 0; i <= n; i++) {
        for (int64_t d = 0; d < count; d++) {
            alpha[i * count + d] = d < old ? gpyr_map_alpha(*map, i, d)
                                   : i > gpyr_map_dimension(part)
                                       ? d
                                       : old + gpyr_map_alpha(part, i, d - old);
        }
    }
    gpyr_map_free(*map);
    *map = from_table(n, count, alpha);
}

gpyr_map *shuffled(uint64_t *seed, const gpyr_map *map) {
    const int n = gpyr_map_dimension(map);
    const int64_t count = gpyr_map_dart_count(map);
    int64_t *id = new_table(0, count);
    for (int64_t d = 0; d < count; d++) {
        const int64_t other = random_below(seed, d + 1);
        id[d] = id[other];
        id[other] = d;
    }
    int64_t *alpha = new_table(n, count);
    for (int i = 0; i <= n; i++) {
        for (int64_t d = 0; d < count; d++) {
            alpha[i * count + id[d]] = id[gpyr_map_alpha(map, i, d)];
        }
    }
    free(id);
    return from_table(n, count, alpha);
}

gpyr_dart random_dart(uint64_t *seed, const gpyr_map *map) {
    gpyr_dart dart = GPYR_NONE;
    while (gpyr_map_dart_count(map) > 0 && !gpyr_map_has_dart(map, dart)) {
        dart = random_below(seed, gpyr_map_dart_limit(map));
    }
    return dart;
}

/* Sews at random, and often to the same place in another copy of the first `period` darts. */
static void sew_at_random(uint64_t *seed, gpyr_map *map, int i, int64_t period) {
    const int64_t count = gpyr_map_dart_count(map);
    const int64_t tries = random_below(seed, 4) ? 4 * count : random_below(seed, count + 1);
    for (int64_t k = 0; k < tries; k++) {
        const gpyr_dart a = random_below(seed, count);
        gpyr_dart b = random_below(seed, count);
        b += k % 2 ? a % period - b % period : 0;
        bool sewable = false;
        assert_ok(gpyr_map_is_sewable(test_context(), map, i, a, b, &sewable));
        assert_ok(sewable ? gpyr_map_sew(test_context(), map, i, a, b) : GPYR_OK);
    }
}

/* Glues copies of a random map, one dimension after another. */
static gpyr_map *random_tower(uint64_t *seed, int n) {
    gpyr_map *map = empty_map(0);
    assert_ok(gpyr_map_add_simplex(test_context(), map, random_below(seed, 8) > 0, NULL));
    for (int i = 1; i <= n; i++) {
        gpyr_map *part = map;
        map = empty_map(i);
        for (int64_t k = random_below(seed, i == 1 ? 24 / n / n + 2 : 3); k >= 0; k--) {
            append_map(&map, part);
        }
        sew_at_random(seed, map, i, gpyr_map_dart_count(part));
        gpyr_map_free(part);
    }
    return map;
}

static gpyr_map *random_simplices(uint64_t *seed, int n) {
    gpyr_map *map = empty_map(n);
    for (int64_t k = random_below(seed, n < 4 ? 12 / (n + 1) : 2); k >= 0; k--) {
        assert_ok(gpyr_map_add_simplex(test_context(), map, n, NULL));
    }
    for (int64_t k = random_below(seed, 60); k > 0; k--) {
        (void)gpyr_map_sew(test_context(), map, n, random_dart(seed, map), random_dart(seed, map));
    }
    return map;
}

gpyr_map *random_map(uint64_t *seed, int n) {
    gpyr_map *map =
        n > 4 || random_below(seed, 3) ? random_tower(seed, n) : random_simplices(seed, n);
    if (random_below(seed, 2)) {
        gpyr_map *dual = dual_of(map);
        gpyr_map_free(map);
        map = dual;
    }
    return map;
}

gpyr_fate random_fate(uint64_t *seed, int n) {
    const bool removes = random_below(seed, 2);
    return (gpyr_fate){removes ? GPYR_REMOVE : GPYR_CONTRACT,
                       (int)random_below(seed, n) + !removes};
}

gpyr_kernel *random_kernel(uint64_t *seed, const gpyr_map *map) {
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
    for (int64_t k = gpyr_map_dart_count(map) ? 2 + random_below(seed, 12) : 0; k > 0; k--) {
        const gpyr_fate fate = random_fate(seed, gpyr_map_dimension(map));
        assert_ok(gpyr_kernel_add_disjoint(test_context(), kernel, fate.operation, fate.dimension,
                                           LIST_OF(random_dart(seed, map)), NULL));
    }
    return kernel;
}

gpyr_status insert_at_random(uint64_t *seed, gpyr_map *map, int i, gpyr_dart *dart) {
    const gpyr_dart start = random_dart(seed, map);
    if (i < 2) {
        return i == 0
                   ? gpyr_map_insert_vertex(test_context(), map, start, dart)
                   : gpyr_map_insert_edge(test_context(), map, start, random_dart(seed, map), dart);
    }
    int64_t sides[12];
    gpyr_list path = {.items = sides};
    for (gpyr_dart d = start; path.count == 0 || (d != start && path.count < 12);) {
        sides[path.count++] = d;
        d = follow(map, d, random_below(seed, 4) ? "01" : "0121");
    }
    return gpyr_map_insert_face(test_context(), map, &path, dart);
}

gpyr_dart follow(const gpyr_map *map, gpyr_dart dart, const char *involutions) {
    for (; *involutions; involutions++) {
        dart = gpyr_map_alpha(map, *involutions - '0', dart);
    }
    return dart;
}

gpyr_status take_out(gpyr_map *map, gpyr_fate fate, gpyr_dart dart) {
    if (fate.operation == GPYR_KEEP) {
        return GPYR_OK;
    }
    return fate.operation == GPYR_REMOVE
               ? gpyr_map_remove_cell(test_context(), map, fate.dimension, dart)
               : gpyr_map_contract_cell(test_context(), map, fate.dimension, dart);
}

void require_same_survivors(const gpyr_map *map, const gpyr_map *result, const gpyr_list *origin) {
    require(gpyr_map_dart_count(map) == origin->count);
    require(gpyr_map_dart_count(result) == origin->count);
    for (int64_t d = 0; d < origin->count; d++) {
        require(d == 0 || origin->items[d - 1] < origin->items[d]);
        for (int i = 0; i <= gpyr_map_dimension(map); i++) {
            require(gpyr_map_alpha(map, i, origin->items[d]) ==
                    origin->items[gpyr_map_alpha(result, i, d)]);
        }
    }
}

bool are_isomorphic(const gpyr_map *a, const gpyr_map *b) {
    bool isomorphic = false;
    assert_ok(gpyr_map_isomorphic(test_context(), a, b, &isomorphic));
    return isomorphic;
}

void assert_cells(const gpyr_map *map, const char *counts) {
    int64_t found[GPYR_MAX_DIMENSION + 1];
    assert_ok(gpyr_map_check(test_context(), map));
    assert_ok(gpyr_map_count_cells(test_context(), map, found));
    char text[256] = "";
    for (int i = 0; i <= gpyr_map_dimension(map); i++) {
        (void)snprintf(text + strlen(text), sizeof text - strlen(text), " %" PRId64, found[i]);
    }
    cr_assert_str_eq(text + 1, counts, "the cells are %s, not %s", text + 1, counts);
}
