/* Boundaries, neighbours and inclusion, against the paper's example and against the pixels. */
#include "tests/levels/edit/bench.h"

#include <math.h>
#include <string.h>

static bool has(const gpyr_list *list, int64_t item) {
    for (int64_t i = 0; i < list->count; i++) {
        if (list->items[i] == item) {
            return true;
        }
    }
    return false;
}

static void assert_domain(const bench *it, int64_t region, gpyr_list *spans) {
    assert_ok(gpyr_editor_domain(test_context(), it->editor, region, spans));
    int64_t i = 0;
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        for (int side = 1; side >= 0 && region_of(it, pixel) == region; side--) {
            require(region_of(it, beside(it, pixel, side)) == region ||
                    (i < spans->count && spans->items[i++] == pixel));
        }
    }
    require(i == spans->count);
}

/* Twice the area that a face goes round, clockwise. */
static double assert_face(const bench *it, int64_t region, gpyr_dart first, bool hole) {
    int64_t length = 0;
    gpyr_dart dart = first;
    do {
        const gpyr_face face = gpyr_editor_face(it->editor, dart);
        const gpyr_dart opposite = gpyr_editor_alpha(it->editor, dart);
        require(face.dart == first && face.region == region && face.hole == hole);
        require(gpyr_editor_alpha(it->editor, opposite) == dart);
        require(gpyr_editor_sigma(it->editor, opposite) == gpyr_editor_phi(it->editor, dart));
        length += gpyr_editor_segment_length(it->editor, dart);
        dart = gpyr_editor_phi(it->editor, dart);
    } while (dart != first);
    gpyr_path path = {0};
    double area = 0;
    assert_ok(gpyr_editor_face_path(test_context(), it->editor, first, &path));
    for (const gpyr_point *p = path.points; p + 1 < path.points + path.count; p++) {
        area += p[0].x * p[1].y - p[1].x * p[0].y;
        length -= (int64_t)(fabs(p[1].x - p[0].x) + fabs(p[1].y - p[0].y));
    }
    require(length == 0 && (area < 0) == hole);
    gpyr_path_free(&path);
    return area;
}

static void assert_faces(const bench *it, int64_t region, gpyr_list *faces) {
    assert_ok(gpyr_editor_boundary(test_context(), it->editor, region, faces));
    require(faces->items[0] == gpyr_editor_outer_boundary(it->editor, region));
    double area = 0;
    for (int64_t i = 0; i < faces->count; i++) {
        area += assert_face(it, region, faces->items[i], i > 0);
    }
    require(area == 2 * (double)gpyr_editor_region_size(it->editor, region));
}

/* The parents are held to a rebuild's elsewhere. */
static void assert_descendants(const bench *it, int64_t region, const gpyr_list *all,
                               gpyr_list *list) {
    for (int deep = 0; deep < 2; deep++) {
        assert_ok((deep ? gpyr_editor_inner_regions
                        : gpyr_editor_children)(test_context(), it->editor, region, list));
        int64_t found = 0;
        for (int64_t i = 0; i < all->count; i++) {
            int64_t above = gpyr_editor_parent(it->editor, all->items[i]);
            while (deep && above != region && above != 0) {
                above = gpyr_editor_parent(it->editor, above);
            }
            require(above != region ||
                    (found < list->count && list->items[found++] == all->items[i]));
        }
        require(found == list->count);
    }
}

static void assert_pair(const bench *it, int64_t region, int64_t other, int64_t linels,
                        const gpyr_list by_mode[4], gpyr_list *darts) {
    const gpyr_editor *editor = it->editor;
    const gpyr_neighboring how = gpyr_editor_parent(editor, other) == region ? GPYR_NEIGHBOR_INNER
                                 : gpyr_editor_parent(editor, region) == other
                                     ? GPYR_NEIGHBOR_OUTER
                                     : GPYR_NEIGHBOR_DIRECT;
    for (gpyr_neighboring mode = 0; mode < 4; mode++) {
        const bool expected = linels > 0 && (mode == GPYR_NEIGHBOR_ANY || mode == how);
        require(has(&by_mode[mode], other) == expected);
        require(gpyr_editor_are_neighbors(editor, region, other, mode) == expected);
    }
    assert_ok(gpyr_editor_common_boundary(test_context(), editor, region, other, darts));
    for (int64_t i = 0; i < darts->count; i++) {
        require(gpyr_pyramid_dart_region(it->pyramid, 3, darts->items[i]) == region);
        linels -= gpyr_editor_segment_length(editor, darts->items[i]);
    }
    require(linels == 0);
}

static void assert_neighbors(const bench *it, int64_t region, const gpyr_list *all,
                             gpyr_list *darts) {
    gpyr_list by_mode[4] = {{0}};
    for (gpyr_neighboring mode = 0; mode < 4; mode++) {
        int64_t any = 0;
        assert_ok(
            gpyr_editor_neighbors(test_context(), it->editor, region, mode, 0, &by_mode[mode]));
        assert_ok(gpyr_editor_any_neighbor(test_context(), it->editor, region, mode, 0, &any));
        require(by_mode[mode].count == 0 ? any == GPYR_NONE : has(&by_mode[mode], any));
        require(!has(&by_mode[mode], 0));
    }
    int64_t across[4 * MOST_PIXELS];
    int64_t count = 0;
    for (int64_t i = 0; i < 4 * it->pixels; i++) {
        if (region_of(it, i / 4) == region) {
            across[count++] = region_of(it, beside(it, i / 4, (int)(i % 4)));
        }
    }
    for (int64_t i = 0; i < all->count; i++) {
        int64_t linels = 0;
        for (int64_t k = 0; k < count; k++) {
            linels += across[k] == all->items[i] && across[k] != region;
        }
        assert_pair(it, region, all->items[i], linels, by_mode, darts);
    }
    for (int mode = 0; mode < 4; mode++) {
        gpyr_list_free(&by_mode[mode]);
    }
}

void assert_interface(const bench *it) {
    gpyr_list all = {0};
    gpyr_list list = {0};
    assert_ok(gpyr_editor_regions(test_context(), it->editor, &all));
    require(all.count == gpyr_editor_region_count(it->editor));
    assert_descendants(it, 0, &all, &list);
    for (int64_t i = 0; i < all.count; i += 1 + all.count / 8) {
        assert_domain(it, all.items[i], &list);
        assert_faces(it, all.items[i], &list);
        assert_descendants(it, all.items[i], &all, &list);
        assert_neighbors(it, all.items[i], &all, &list);
    }
    gpyr_list_free(&all);
    gpyr_list_free(&list);
}

/* The topology of Fig. 1 of Braquelaire's paper, with the numbers of its Fig. 7. */
static const char running_example[] = "1111111111111/"
                                      "1222222233331/"
                                      "1222222233331/"
                                      "1444444444431/"
                                      "1445555544431/"
                                      "1446666644431/"
                                      "1444444444431/"
                                      "1111111111111/"
                                      "1177777777111/"
                                      "1111111111111";

Test(interface, gives_the_neighbour_table_of_figure_7) {
    static const char *const table[] = {".III..I", "O.DD...", "OD.D...", "ODD.II.",
                                        "...O.D.", "...OD..", "O......"};
    bench it = open_bench(TOPOLOGICAL, image_from_text(running_example));
    gpyr_list neighbors = {0};
    for (int64_t region = 1; region <= 7; region++) {
        char row[] = ".......";
        for (gpyr_neighboring mode = GPYR_NEIGHBOR_DIRECT; mode <= GPYR_NEIGHBOR_OUTER; mode++) {
            assert_ok(
                gpyr_editor_neighbors(test_context(), it.editor, region, mode, 0, &neighbors));
            for (int64_t i = 0; i < neighbors.count; i++) {
                row[gpyr_editor_region_label(it.editor, neighbors.items[i]) - 1] = " DIO"[mode];
            }
        }
        cr_assert_str_eq(row, table[gpyr_editor_region_label(it.editor, region) - 1]);
    }
    int64_t counts[3];
    assert_ok(gpyr_pyramid_count_cells(test_context(), it.pyramid, 3, counts));
    cr_assert(counts[0] == 8 && counts[1] == 11, "the paper's graph has 8 vertices and 11 edges");
    assert_interface(&it);
    gpyr_list_free(&neighbors);
    close_bench(&it);
}

Test(interface, gives_the_path_of_a_segment_and_turns_counterclockwise) {
    bench it = open_bench(TOPOLOGICAL, image_from_text("112/122/333"));
    gpyr_list darts = {0};
    gpyr_path path = {0};
    assert_ok(gpyr_editor_common_boundary(test_context(), it.editor, 1, 2, &darts));
    cr_assert_eq(darts.count, 1);
    assert_ok(gpyr_editor_segment_path(test_context(), it.editor, darts.items[0], &path));
    const gpyr_point expected[] = {{2, 0, 0}, {2, 1, 0}, {1, 1, 0}, {1, 2, 0}};
    cr_assert_eq(path.count, 4);
    cr_assert_arr_eq(path.points, expected, sizeof expected);
    /* It leaves southward, so the next dart leaves eastward, along the frame of region 2. */
    cr_assert_eq(gpyr_editor_face(it.editor, gpyr_editor_sigma(it.editor, darts.items[0])).region,
                 2);
    gpyr_list_free(&darts);
    gpyr_path_free(&path);
    close_bench(&it);
}

Test(interface, answers_safely_for_what_does_not_exist) {
    bench it = open_bench(TOPOLOGICAL, image_from_text("12"));
    gpyr_list list = {0};
    gpyr_path path = {0};
    cr_assert_eq(region_at(&it, 2, 0), 0);
    cr_assert_eq(region_at(&it, NAN, 0), 0);
    cr_assert(gpyr_editor_contains(it.editor, 2, (gpyr_point){1.5, 0.5, 0}));
    cr_assert_eq(gpyr_editor_phi(it.editor, 1000), GPYR_NONE);
    cr_assert_eq(gpyr_editor_face(it.editor, -1).dart, GPYR_NONE);
    cr_assert_eq(gpyr_editor_parent(it.editor, 3), GPYR_NONE);
    cr_assert_eq(gpyr_editor_moments(it.editor, 1, 0).area, 0);
    assert_fails(gpyr_editor_domain(test_context(), it.editor, 3, &list), GPYR_ERROR_ARGUMENT,
                 "no region 3");
    assert_fails(gpyr_editor_face_path(test_context(), it.editor, 1000, &path), GPYR_ERROR_ARGUMENT,
                 "no dart 1000");
    close_bench(&it);
}
