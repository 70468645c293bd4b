/* Each edit, beside its definition on an array of labels. */
#include "tests/levels/edit/bench.h"

#include <math.h>
#include <string.h>

static gpyr_label any_label(const bench *it, uint64_t *seed) {
    return random_below(seed, 2) ? it->labels[random_below(seed, it->pixels)]
                                 : (gpyr_label)random_below(seed, 5);
}

static gpyr_box any_box(const bench *it, uint64_t *seed) {
    const int64_t most = random_below(seed, 8) ? 3 : 32;
    gpyr_box box = {.x = random_below(seed, it->width)};
    box.y = random_below(seed, it->height);
    box.z = random_below(seed, it->depth);
    box.width =
        1 + random_below(seed, gp_min(random_below(seed, 4) ? most : 32, it->width - box.x));
    box.height = 1 + random_below(seed, gp_min(most, it->height - box.y));
    box.depth = 1 + random_below(seed, gp_min(most, it->depth - box.z));
    return box;
}

/* The index in a box of a pixel, or GPYR_NONE. */
static int64_t index_in(const bench *it, gpyr_box box, int64_t pixel) {
    const gpyr_point at = point_of(it, pixel);
    const int64_t x = (int64_t)at.x - box.x;
    const int64_t y = (int64_t)at.y - box.y;
    const int64_t z = (int64_t)at.z - box.z;
    const bool in = x >= 0 && x < box.width && y >= 0 && y < box.height && z >= 0 && z < box.depth;
    return in ? (z * box.height + y) * box.width + x : GPYR_NONE;
}

static void paint_box(bench *it, uint64_t *seed) {
    const gpyr_box box = any_box(it, seed);
    const gpyr_label label = any_label(it, seed);
    assert_ok(gpyr_editor_paint(test_context(), it->editor, &box, label));
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        it->labels[pixel] = index_in(it, box, pixel) == GPYR_NONE ? it->labels[pixel] : label;
    }
}

static void paint_pixels(bench *it, uint64_t *seed) {
    int64_t items[16];
    const gpyr_list pixels = {items, random_below(seed, 17), 16};
    const gpyr_label label = any_label(it, seed);
    for (int64_t i = 0; i < pixels.count; i++) {
        items[i] = random_below(seed, it->pixels);
        it->labels[items[i]] = label;
    }
    assert_ok(gpyr_editor_paint_pixels(test_context(), it->editor, &pixels, label));
}

static void merge(bench *it, uint64_t *seed) {
    for (int tries = 0; tries < 20; tries++) {
        const int64_t pixel = random_below(seed, it->pixels);
        const int64_t kept = region_of(it, pixel);
        const int64_t absorbed = region_of(it, beside(it, pixel, (int)random_below(seed, 6)));
        if (absorbed == 0 || absorbed == kept) {
            continue;
        }
        for (int64_t other = 0; other < it->pixels; other++) {
            it->labels[other] = it->labels[region_of(it, other) == absorbed ? pixel : other];
        }
        assert_ok(gpyr_editor_merge(test_context(), it->editor, kept, absorbed));
        require(region_of(it, pixel) == kept &&
                gpyr_editor_region_size(it->editor, absorbed) == GPYR_NONE);
        return;
    }
}

static void dilate_or_erode(bench *it, uint64_t *seed) {
    const bool erode = random_below(seed, 3);
    const gpyr_label label = any_label(it, seed);
    const int64_t radius = random_below(seed, 3) + (random_below(seed, 10) == 0);
    gpyr_label old[MOST_PIXELS];
    memcpy(old, it->labels, sizeof old);
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        const gpyr_point a = point_of(it, pixel);
        double nearest = (double)radius + 0.5;
        for (int64_t other = 0; other < it->pixels && (old[pixel] == label) == erode; other++) {
            if ((old[other] == label) == erode) {
                continue;
            }
            const gpyr_point b = point_of(it, other);
            const double distance = fabs(a.x - b.x) + fabs(a.y - b.y) + fabs(a.z - b.z);
            if (distance < nearest || (distance == nearest && old[other] < it->labels[pixel])) {
                nearest = distance;
                it->labels[pixel] = old[other];
            }
        }
    }
    assert_ok((erode ? gpyr_editor_erode : gpyr_editor_dilate)(test_context(), it->editor, label,
                                                               radius));
}

static void combine(bench *it, uint64_t *seed) {
    const gpyr_box box = any_box(it, seed);
    const int64_t shape[] = {box.depth, box.height, box.width};
    gpyr_image *image = random_image(seed, it->dimension, shape + 3 - it->dimension, 3, 50);
    const gpyr_combination how = (gpyr_combination)random_below(seed, 3);
    const gpyr_label label = any_label(it, seed);
    const gpyr_label background = any_label(it, seed);
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        const int64_t i = index_in(it, box, pixel);
        const bool in = i != GPYR_NONE && ((const uint8_t *)gpyr_image_samples(image))[i];
        const bool had = it->labels[pixel] == label;
        const bool has = how == GPYR_UNION ? had || in : had && in == (how == GPYR_INTERSECTION);
        it->labels[pixel] = has ? label : had ? background : it->labels[pixel];
    }
    const gpyr_mask mask = {image, box.x, box.y, box.z};
    assert_ok(gpyr_editor_combine(test_context(), it->editor, how, &mask, label, background));
    gpyr_image_free(image);
}

/* Bit `side` of a pixel is set where it is cut from the pixel on that side. */
typedef struct cuts {
    const bench *it;
    uint8_t sides[MOST_PIXELS];
} cuts;

static void cut(cuts *all, int64_t pixel, int side) {
    const int64_t other = beside(all->it, pixel, side);
    if (other != GPYR_NONE) {
        all->sides[pixel] |= 1 << side;
        all->sides[other] |= 1 << (side ^ 1);
    }
}

static bool is_uncut(void *user, int64_t pixel, int64_t other) {
    const cuts *all = user;
    int side = 0;
    while (beside(all->it, pixel, side) != other) {
        side++;
    }
    require(region_of(all->it, pixel) == region_of(all->it, other));
    return !(all->sides[pixel] >> side & 1);
}

/* Gives each pixel the first pixel of its part, and that pixel the part's size. */
static void find_parts(const cuts *all, int64_t *first, int64_t *size) {
    const bench *it = all->it;
    memset(first, 0xff, MOST_PIXELS * sizeof *first);
    for (int64_t start = 0; start < it->pixels; start++) {
        int64_t queue[MOST_PIXELS] = {start};
        int64_t count = first[start] == GPYR_NONE;
        for (int64_t i = 0; i < count; i++) {
            first[start] = start;
            for (int side = 0; side < 6; side++) {
                const int64_t next = beside(it, queue[i], side);
                if (next != GPYR_NONE && first[next] == GPYR_NONE &&
                    it->labels[next] == it->labels[start] && !(all->sides[queue[i]] >> side & 1)) {
                    first[queue[count++] = next] = start;
                }
            }
        }
        size[start] = count;
    }
}

/* In each old region one part keeps its id, and every other has a label that nothing else has. */
static void assert_cut(bench *it, const cuts *all, const int64_t *old, bool largest_stays,
                       int64_t new_parts) {
    int64_t first[MOST_PIXELS];
    int64_t size[MOST_PIXELS];
    find_parts(all, first, size);
    const bench before = *it;
    read_labels(it);
    for (int64_t part = 0; part < it->pixels; part++) {
        require(it->labels[part] == it->labels[first[part]]);
        if (size[part] == 0) {
            continue;
        }
        bool stays = true;
        bool unique = true;
        for (int64_t other = 0; other < it->pixels; other++) {
            const int64_t margin = largest_stays ? size[other] - size[part] : 0;
            stays &= old[other] != old[part] || margin < 0 || (margin == 0 && other >= part);
            unique &= before.labels[other] != it->labels[part] &&
                      (first[other] == part || it->labels[other] != it->labels[part]);
        }
        require(stays ? it->labels[part] == before.labels[part] : unique);
        require(stays == (region_of(it, part) == old[part]));
        new_parts -= !stays;
    }
    require(new_parts == 0);
}

static void list_regions(const bench *it, int64_t *regions) {
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        regions[pixel] = region_of(it, pixel);
    }
}

static void split(bench *it, uint64_t *seed) {
    int64_t old[MOST_PIXELS] = {0};
    list_regions(it, old);
    const int64_t region = old[random_below(seed, it->pixels)];
    const int64_t percent = 20 + random_below(seed, 40);
    cuts all = {.it = it};
    for (int64_t i = 0; i < 3 * it->pixels; i++) {
        if (old[i / 3] == region && random_below(seed, 100) < percent) {
            cut(&all, i / 3, 2 * (int)(i % 3));
        }
    }
    gpyr_list parts = {0};
    assert_ok(gpyr_editor_split(test_context(), it->editor, region, is_uncut, &all, &parts));
    require(parts.items[0] == region);
    assert_cut(it, &all, old, false, parts.count - 1);
    gpyr_list_free(&parts);
}

static void insert_contour(bench *it, uint64_t *seed) {
    int64_t old[MOST_PIXELS] = {0};
    list_regions(it, old);
    cuts all = {.it = it};
    gpyr_point points[9];
    const gpyr_path contour = {points, 2 + random_below(seed, 8), 9};
    int64_t at[] = {random_below(seed, it->width + 1), random_below(seed, it->height + 1)};
    points[0] = (gpyr_point){(double)at[0], (double)at[1], 0};
    for (int64_t i = 1; i < contour.count; i++) {
        const int axis = (int)(i % 2);
        const int64_t to = random_below(seed, (axis ? it->height : it->width) + 1);
        for (int64_t k = gp_min(at[axis], to); k < gp_max(at[axis], to); k++) {
            const int64_t x = axis ? at[0] : k;
            const int64_t y = axis ? k : at[1];
            if (x < it->width && y < it->height) {
                cut(&all, y * it->width + x, axis ? 1 : 3);
            }
        }
        at[axis] = to;
        points[i] = (gpyr_point){(double)at[0], (double)at[1], 0};
    }
    gpyr_list parts = {0};
    assert_ok(gpyr_editor_insert_contour(test_context(), it->editor, &contour, &parts));
    assert_cut(it, &all, old, true, parts.count);
    gpyr_list_free(&parts);
}

/* A pixel is outside a region if a path of other pixels, corner to corner, leads to the frame. */
static void remove_inside(bench *it, uint64_t *seed) {
    const int64_t pixel = random_below(seed, it->pixels);
    const int64_t region = region_of(it, pixel);
    bool outside[MOST_PIXELS] = {false};
    for (bool grew = true; grew;) {
        grew = false;
        for (int64_t i = 0; i < it->pixels; i++) {
            for (int k = 0; k < 9 && !outside[i] && region_of(it, i) != region; k++) {
                const int64_t x = i % it->width + k % 3 - 1;
                const int64_t y = i / it->width + k / 3 - 1;
                outside[i] = x < 0 || x == it->width || y < 0 || y == it->height ||
                             outside[y * it->width + x];
                grew |= outside[i];
            }
        }
    }
    for (int64_t i = 0; i < it->pixels; i++) {
        it->labels[i] = it->labels[outside[i] ? i : pixel];
    }
    assert_ok(gpyr_editor_remove_inside(test_context(), it->editor, region));
}

void edit_at_random(bench *it, uint64_t *seed) {
    static void (*const edits[])(bench *, uint64_t *) = {
        paint_box, paint_box, paint_box,       paint_pixels, merge,          merge,        merge,
        merge,     split,     dilate_or_erode, combine,      insert_contour, remove_inside};
    edits[random_below(seed, (int64_t)GP_LENGTH(edits) - (it->dimension == 3 ? 2 : 0))](it, seed);
}
