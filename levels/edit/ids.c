/* The editor's region ids: their forest, and their rings by label.
 *
 * A pixel holds a node of a union-find forest, and the root names its region. The name is kept
 * apart from the root, so a merge can join by rank and still keep the id that the caller chose.
 * An id is never used twice. */
#include "levels/edit/state.h"

static int64_t key_of(gpyr_label label) {
    return (int64_t)(label & INT64_MAX);
}

gpyr_status gp_require_region(gpyr_context *context, const gpyr_editor *editor, int64_t region) {
    return gp_is_region(editor, region)
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no region %" PRId64, region);
}

gpyr_status gp_ids_reserve(gpyr_context *context, gpyr_editor *editor, int64_t extra) {
    const int64_t limit = editor->limit + extra;
    if (limit > GP_VISITED) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "an editor gives out at most %" PRIu32 " ids",
                       GP_VISITED - 1);
    }
    GP_TRY(gp_reserve(context, &editor->regions, &editor->region_capacity, limit,
                      sizeof *editor->regions));
    if (gp_editor_scene(editor)->mode == GP_SCENE_EDITED) {
        gp_editor_scene(editor)->regions = editor->regions;
    }
    return gp_reserve(context, &editor->records, &editor->record_capacity, limit,
                      sizeof *editor->records);
}

gpyr_status gp_ids_reserve_label(gpyr_context *context, gpyr_editor *editor, gpyr_label label,
                                 int64_t count) {
    return gp_table_reserve(context, &editor->labels[label >> 63], count);
}

uint32_t gp_ids_of_label(const gpyr_editor *editor, gpyr_label label) {
    return (uint32_t)gp_max(0, gp_table_get(&editor->labels[label >> 63], key_of(label)));
}

gpyr_label gp_ids_unused_label(const gpyr_editor *editor, gpyr_label *spare) {
    while (gp_ids_of_label(editor, *spare) != 0) {
        ++*spare;
    }
    return (*spare)++;
}

void gp_ids_add(gpyr_editor *editor, gpyr_label label, int64_t size) {
    const uint32_t id = (uint32_t)editor->limit++;
    gp_record *records = editor->records;
    editor->regions[id] = (gp_region){.label = label, .size = size};
    records[id] = (gp_record){.up = id, .name = id, .root = id, .next = id, .previous = id};
    editor->count++;
    const uint32_t first = gp_ids_of_label(editor, label);
    if (first == 0) {
        gp_table_set(&editor->labels[label >> 63], key_of(label), id);
        return;
    }
    records[id].next = first;
    records[id].previous = records[first].previous;
    records[records[id].previous].next = id;
    records[first].previous = id;
}

void gp_ids_retire(gpyr_editor *editor, uint32_t region) {
    const gpyr_label label = editor->regions[region].label;
    const gp_record *record = &editor->records[region];
    gp_table *table = &editor->labels[label >> 63];
    if (record->next == region) {
        gp_table_remove(table, key_of(label));
    } else {
        gp_table_set(table, key_of(label), record->next);
        editor->records[record->next].previous = record->previous;
        editor->records[record->previous].next = record->next;
    }
    editor->count--;
}

void gp_ids_merge(gpyr_editor *editor, gpyr_merger merger) {
    gp_record *records = editor->records;
    const uint32_t a = records[merger.kept].root;
    const uint32_t b = records[merger.absorbed].root;
    const uint32_t root = records[a].rank < records[b].rank ? b : a;
    if (records[a].rank == records[b].rank) {
        records[root].rank++;
    }
    records[a].up = records[b].up = root;
    records[root].name = (uint32_t)merger.kept;
    records[merger.kept].root = root;

    editor->regions[merger.kept].size += editor->regions[merger.absorbed].size;
    editor->regions[merger.absorbed].size = 0;
    gp_ids_retire(editor, (uint32_t)merger.absorbed);
}

int64_t gpyr_editor_find_region(const gpyr_editor *editor, gpyr_point point) {
    const double at[] = {point.x, point.y, editor->dimension == 2 ? 0 : point.z};
    int64_t pixel = 0;
    for (int axis = 2; axis >= 0; axis--) {
        if (!(at[axis] >= 0 && at[axis] < (double)editor->size[axis])) {
            return 0;
        }
        pixel = pixel * editor->size[axis] + (int64_t)at[axis];
    }
    return gp_region_at(editor, pixel);
}

bool gpyr_editor_contains(const gpyr_editor *editor, int64_t region, gpyr_point point) {
    return gpyr_editor_find_region(editor, point) == region;
}

int64_t gpyr_editor_region_count(const gpyr_editor *editor) {
    return editor->count;
}

gpyr_status gpyr_editor_regions(gpyr_context *context, const gpyr_editor *editor,
                                gpyr_list *regions) {
    regions->count = 0;
    for (int64_t region = 1; region < editor->limit; region++) {
        if (gp_is_region(editor, region)) {
            GP_TRY(gpyr_list_push(context, regions, region));
        }
    }
    return GPYR_OK;
}

int64_t gpyr_editor_region_size(const gpyr_editor *editor, int64_t region) {
    return gp_is_region(editor, region) ? editor->regions[region].size : GPYR_NONE;
}

gpyr_label gpyr_editor_region_label(const gpyr_editor *editor, int64_t region) {
    return gp_is_region(editor, region) ? editor->regions[region].label : 0;
}
