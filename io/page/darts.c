/* The darts of a level: their involutions, cells and fates, and their links to the level below.
 * What follows from a dart that came earlier is not written again. */
#include "io/page/page.h"
#include "levels/geometry/sequel.h"

#include <gpyr/walk.h>

/* Bit i of `follows[k]` is set where alpha_i of dart k came earlier, and is thus known. */
static gpyr_status put_involutions(gp_page *page, const gp_page_darts *darts, uint16_t *follows) {
    for (int i = 0; i <= page->dimension; i++) {
        for (int64_t k = 0; k < darts->ids.count; k++) {
            const gpyr_dart dart = darts->ids.items[k], image = gpyr_map_alpha(darts->map, i, dart);
            if (image < dart && (!page->cropped || gp_page_find(darts, image, k) != GPYR_NONE)) {
                follows[k] |= (uint16_t)GPYR_ALPHA(i);
            } else {
                gp_page_add(page, image - dart);
            }
        }
        GP_TRY(gp_page_pack(page, i == 0 ? ",\"alphas\":[" : ","));
    }
    gp_put(&page->header, "]");
    return GPYR_OK;
}

/* A cell is named by its smallest dart. */
static gpyr_status add_cells(gp_page *page, gp_page_darts *darts, int i, const uint16_t *follows,
                             gpyr_dart *names, gpyr_list *cell) {
    memset(names, 0xff, (size_t)darts->ids.count * sizeof *names);
    for (int64_t k = 0; k < darts->ids.count; k++) {
        const gpyr_dart dart = darts->ids.items[k];
        if (names[k] == GPYR_NONE) {
            GP_TRY(gpyr_map_cell(page->context, darts->map, i, dart, cell));
            GP_TRY(gp_list_push(page->context, &darts->firsts[i], dart));
            gpyr_dart name = dart;
            for (int64_t m = 0; m < cell->count; m++) {
                name = gp_min(name, cell->items[m]);
            }
            for (int64_t m = 0; m < cell->count; m++) {
                const int64_t place = gp_page_find(darts, cell->items[m], k);
                names[place == GPYR_NONE ? k : place] = name;
            }
        }
        if (!(follows[k] & ~GPYR_ALPHA(i))) {
            gp_page_add(page, dart - names[k]);
        }
    }
    return gp_page_pack(page, i == 0 ? ",\"cells\":[" : ",");
}

static gpyr_status put_map(gp_page *page, gp_page_darts *darts) {
    uint16_t *follows = gp_alloc_zeroed(page->context, darts->ids.count, sizeof *follows);
    gpyr_dart *names = gp_alloc(page->context, darts->ids.count, sizeof *names);
    gpyr_list cell = {0};
    gpyr_status status =
        follows && names ? put_involutions(page, darts, follows) : GPYR_ERROR_MEMORY;
    for (int i = 0; status == GPYR_OK && i <= page->dimension; i++) {
        status = add_cells(page, darts, i, follows, names, &cell);
    }
    gp_put(&page->header, "]");
    gpyr_list_free(&cell);
    gp_free(names);
    gp_free(follows);
    return status;
}

static gpyr_dart link_down(const gp_page *page, const gp_page_darts *darts, gpyr_dart dart) {
    return gpyr_pyramid_link(page->pyramid, darts->level, dart, darts->level - 1);
}

gpyr_status gp_page_put_darts(gp_page *page, gp_page_darts *darts) {
    const gpyr_list *ids = &darts->ids;
    GP_TRY(gp_page_pack_list(page, "\"ids\":", ids));
    GP_TRY(put_map(page, darts));
    for (int64_t k = 0; k < ids->count; k++) {
        const gpyr_fate fate = gpyr_pyramid_fate(page->pyramid, darts->level, ids->items[k]);
        gp_page_add(page, (int)fate.operation + 4 * fate.dimension);
    }
    GP_TRY(gp_page_pack(page, ",\"fates\":"));
    if (darts->level > 0) {
        for (int64_t k = 0, before = 0; k < ids->count; k++) {
            const gpyr_dart below = link_down(page, darts, ids->items[k]);
            gp_page_add(page, below - before);
            before = below;
        }
        GP_TRY(gp_page_pack(page, ",\"down\":"));
    }
    if (!gp_page_has_regions(page, darts->level)) {
        return GPYR_OK;
    }
    const gpyr_list *tops = &darts->firsts[page->dimension];
    for (int64_t k = 0, before = 0; k < tops->count; k++) {
        const int64_t region =
            gpyr_pyramid_dart_region(page->pyramid, darts->level, tops->items[k]);
        gp_page_add(page, region - before);
        before = region;
    }
    return gp_page_pack(page, ",\"regions\":");
}

/* Each window is its length and its darts. The first is guessed to be the link of the cell's own
 * dart, and each other the one before. */
static gpyr_status add_windows(gp_page *page, const gp_page_darts *darts, int i, int below,
                               gpyr_list *window) {
    const gpyr_list *cells = i == GPYR_DART ? &darts->ids : &darts->firsts[i];
    for (int64_t k = 0; k < cells->count; k++) {
        GP_TRY(gpyr_pyramid_window(page->context, page->pyramid, darts->level, i, cells->items[k],
                                   below, window));
        GP_TRY(k % 1024 == 1023 ? gp_progress(page->context, "following darts", k, cells->count)
                                : GPYR_OK);
        gp_page_add(page, window->count);
        gpyr_dart guess = link_down(page, darts, cells->items[k]);
        for (int64_t m = 0; m < window->count; guess = window->items[m++]) {
            gp_page_add(page, window->items[m] - guess);
        }
    }
    return gp_page_pack(page, i == GPYR_DART ? "[" : ",");
}

/* Where levels were made from above, a window is not the sum of the windows of its steps. */
static bool skips_steps(const gp_page *page, int level) {
    const gpyr_pyramid own = gp_own_view(page->pyramid);
    bool downward = false;
    for (int k = 1; level < own.count && k <= level; k++) {
        downward |= own.levels[k].downward;
    }
    return downward;
}

/* The window of an n-cell just above the pixels is its region, which the page has already. That of
 * a volume can reach all through a level, however small a part the page has. */
static bool has_top_windows(const gp_page *page, int level, int below) {
    enum { MOST_TO_SWEEP = 1 << 21 };
    if (level == 1 && gp_page_has_regions(page, 1) && gp_own_view(page->pyramid).count > 1) {
        return false;
    }
    return page->dimension < 3 ||
           (below == level - 1 &&
            gpyr_map_dart_count(gpyr_pyramid_map(page->pyramid, below)) <= MOST_TO_SWEEP);
}

gpyr_status gp_page_put_windows(gp_page *page, const gp_page_darts *darts, int lowest) {
    const int level = darts->level;
    gpyr_list window = {0};
    gpyr_status status = GPYR_OK;
    gp_put(&page->header, ",\"windows\":[");
    for (int below = level - 1; below >= (skips_steps(page, level) ? lowest : level - 1); below--) {
        gp_put(&page->header, below < level - 1 ? "," : "");
        const int last = page->dimension - !has_top_windows(page, level, below);
        for (int i = GPYR_DART; status == GPYR_OK && i <= last; i++) {
            status = add_windows(page, darts, i, below, &window);
        }
        gp_put(&page->header, "]");
    }
    gp_put(&page->header, "]");
    gpyr_list_free(&window);
    return status;
}
