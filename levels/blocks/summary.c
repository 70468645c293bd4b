/* What summarising and merging share: boxes, sheets, and the sorted list of pairs. */
#include "levels/blocks/summary.h"

#include <stdlib.h>

gpyr_status gp_check_box(gpyr_context *context, const gpyr_summary *summary) {
    int64_t pixels = 1;
    for (int axis = 0; axis < summary->dimension; axis++) {
        const int64_t side = summary->shape[axis];
        if (summary->start[axis] < 0 || summary->start[axis] >= summary->stop[axis] ||
            summary->stop[axis] > side) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "the block does not lie in the image along axis %d",
                           summary->dimension - 1 - axis);
        }
        if (side > GP_MAX_PARTS || side > GP_MAX_BLOCK_PIXELS / pixels) {
            return GP_FAIL(context, GPYR_ERROR_LIMIT,
                           "an image in blocks has at most 2^56 pixels, and %d along an axis",
                           GP_MAX_PARTS);
        }
        pixels *= side;
    }
    return GPYR_OK;
}

void gpyr_summary_free(gpyr_summary *summary) {
    if (summary) {
        for (int face = 0; face < 6; face++) {
            gp_free(summary->faces[face / 2][face % 2].items);
        }
        gp_free(summary->parts);
        gp_free(summary->pairs);
        gp_free(summary);
    }
}

gpyr_status gp_finish_summary(gpyr_status status, gpyr_summary *made, gpyr_summary **summary) {
    if (status == GPYR_OK) {
        *summary = made;
    } else {
        gpyr_summary_free(made);
    }
    return status;
}

gpyr_status gp_sheet_add(gpyr_context *context, gp_sheet *sheet, int64_t width, int64_t stop,
                         uint32_t part) {
    const int64_t last = sheet->count - 1;
    if (last >= 0 && sheet->items[last].part == part && sheet->items[last].stop < width) {
        sheet->count--;
    } else if (sheet->count == sheet->capacity) {
        GP_TRY(gp_reserve(context, &sheet->items, &sheet->capacity, sheet->count + 1,
                          sizeof(gp_part_run)));
    }
    sheet->items[sheet->count++] = (gp_part_run){(uint32_t)stop, part};
    return GPYR_OK;
}

gpyr_status gp_sheet_copy_row(gpyr_context *context, gp_sheet *sheet, int64_t width, int64_t shift,
                              const gp_part_run **row, int64_t length, const uint32_t *numbers) {
    for (int64_t stop = 0; stop < length; ++*row) {
        stop = (*row)->stop;
        GP_TRY(gp_sheet_add(context, sheet, width, shift + stop,
                            numbers ? numbers[(*row)->part] : (*row)->part));
    }
    return GPYR_OK;
}

static gp_pair renumbered(const gp_pair_source *source, int64_t k) {
    const gp_pair *old = &source->pairs[k];
    gp_pair pair = *old;
    if (source->numbers) {
        const uint32_t part[2] = {source->numbers[old->part[0]], source->numbers[old->part[1]]};
        for (int side = 0; side < 2; side++) {
            pair.part[side ^ (part[0] > part[1])] = part[side];
            pair.vertices[side ^ (part[0] > part[1])] = old->vertices[side];
        }
    }
    return pair;
}

static int compare_greater_parts(const void *first, const void *second) {
    const uint32_t a = ((const gp_pair *)first)->part[1], b = ((const gp_pair *)second)->part[1];
    return (a > b) - (a < b);
}

/* Most of these lists are short, or in order already. */
static void sort_by_greater_part(gp_pair *pairs, int64_t count) {
    for (int64_t k = 1; k < count; k++) {
        if (pairs[k - 1].part[1] > pairs[k].part[1]) {
            qsort(pairs, (size_t)count, sizeof *pairs, compare_greater_parts);
            return;
        }
    }
}

/* Adds up equal pairs, and drops those of a part with itself. */
static int64_t add_up(gp_pair *pairs, int64_t count) {
    int64_t kept = 0;
    for (const gp_pair *pair = pairs; pair < pairs + count; pair++) {
        gp_pair *last = kept > 0 ? &pairs[kept - 1] : NULL;
        if (last && last->part[0] == pair->part[0] && last->part[1] == pair->part[1]) {
            for (int axis = 0; axis < 3; axis++) {
                last->facets[axis] += pair->facets[axis];
            }
            last->vertices[0] += pair->vertices[0];
            last->vertices[1] += pair->vertices[1];
        } else if (pair->part[0] != pair->part[1]) {
            pairs[kept++] = *pair;
        }
    }
    return kept;
}

gpyr_status gp_gather_pairs(gpyr_context *context, const gp_pair_source *sources, int count,
                            gpyr_summary *summary) {
    /* A counting sort by the lesser part, whose pairs go from next[part] on. */
    int64_t *next = gp_alloc_zeroed(context, summary->count + 2, sizeof *next);
    if (!next) {
        return GPYR_ERROR_MEMORY;
    }
    for (const gp_pair_source *source = sources; source < sources + count; source++) {
        for (int64_t k = 0; k < source->count; k++) {
            next[renumbered(source, k).part[0] + 1]++;
        }
    }
    for (int64_t part = 0; part <= summary->count; part++) {
        next[part + 1] += next[part];
    }
    gp_pair *pairs = summary->pairs = gp_alloc(context, next[summary->count + 1], sizeof *pairs);
    if (pairs) {
        for (const gp_pair_source *source = sources; source < sources + count; source++) {
            for (int64_t k = 0; k < source->count; k++) {
                const gp_pair pair = renumbered(source, k);
                pairs[next[pair.part[0]]++] = pair;
            }
        }
        for (int64_t part = 0, begin = 0; part <= summary->count; begin = next[part++]) {
            sort_by_greater_part(pairs + begin, next[part] - begin);
        }
        summary->pair_count = add_up(pairs, next[summary->count]);
    }
    gp_free(next);
    return pairs ? GPYR_OK : GPYR_ERROR_MEMORY;
}
