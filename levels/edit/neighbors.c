/* Adjacency and inclusion of regions, read from the top level's map.
 *
 * No graph or tree is kept, so no edit has to mend one. A region's ring of darts gives its
 * neighbours, and inclusion follows from which faces share a connected component of the map. */
#include "levels/edit/borders.h"

gpyr_dart gp_next_common(const gpyr_editor *editor, gp_common *common) {
    while (common->left > 0) {
        const gpyr_dart dart = common->dart;
        common->dart = editor->rings[dart].next;
        common->left--;
        if (gp_region_across(editor, dart) == common->across) {
            return common->opposite ? gp_two_steps(editor, dart, 0, 2) : dart;
        }
    }
    return GPYR_NONE;
}

gp_common gp_common_of(const gpyr_editor *editor, int64_t region, int64_t other) {
    const bool opposite = editor->records[other].segments < editor->records[region].segments;
    const gp_record *ring = &editor->records[opposite ? other : region];
    return (gp_common){ring->dart, ring->segments, opposite ? region : other, opposite};
}

gpyr_status gpyr_editor_common_boundary(gpyr_context *context, const gpyr_editor *editor,
                                        int64_t region, int64_t other, gpyr_list *darts) {
    GP_TRY(gp_require_bordered(context, editor, region, true));
    GP_TRY(gp_require_bordered(context, editor, other, true));
    gp_common common = gp_common_of(editor, region, other);
    darts->count = 0;
    for (gpyr_dart dart = 0; (dart = gp_next_common(editor, &common)) != GPYR_NONE;) {
        GP_TRY(gpyr_list_push(context, darts, dart));
    }
    return GPYR_OK;
}

/* The face above the corner of an outer boundary is in the same component of the map. It is either
 * that component's infinite face, or an outer boundary that reaches higher. */
int64_t gpyr_editor_parent(const gpyr_editor *editor, int64_t region) {
    if (!gp_edits_are_local(editor) || !gp_is_region(editor, region)) {
        return GPYR_NONE;
    }
    gp_least_arc corner = gp_region_least_arc(editor, region);
    do {
        const gpyr_dart above = gp_two_steps(editor, corner.dart, 0, 2);
        if (gp_arc_pixel(editor, gp_dart_arc(editor, above)) == GPYR_NONE) {
            return 0;
        }
        corner = gp_face_least_arc(editor, above);
    } while (!gp_is_hole(corner));
    return gp_arc_region(editor, corner.arc);
}

/* A search over the darts in a region's holes. */
typedef struct descent {
    gpyr_context *context;
    const gpyr_editor *editor;
    gp_table seen; /* darts, or regions if the search goes to any depth */
    gpyr_list queue;
} descent;

static gpyr_status enqueue(descent *job, int64_t id) {
    if (gp_table_get(&job->seen, id) != GPYR_NONE) {
        return GPYR_OK;
    }
    GP_TRY(gp_table_put(job->context, &job->seen, id, 0));
    return gpyr_list_push(job->context, &job->queue, id);
}

/* The children are the other regions of the components that hold the region's holes. */
static gpyr_status list_children(descent *job, int64_t region, gpyr_list *children) {
    const gpyr_editor *editor = job->editor;
    GP_TRY(gpyr_editor_boundary(job->context, editor, region, children));
    for (int64_t i = region != 0; i < children->count; i++) {
        GP_TRY(enqueue(job, children->items[i]));
    }
    children->count = 0;
    for (int64_t i = 0; i < job->queue.count; i++) {
        const gpyr_dart dart = job->queue.items[i];
        const uint32_t found = gp_arc_region(editor, gp_dart_arc(editor, dart));
        GP_TRY(found == region ? GPYR_OK : gpyr_list_push(job->context, children, found));
        GP_TRY(enqueue(job, gp_two_steps(editor, dart, 0, 1)));
        GP_TRY(enqueue(job, gp_two_steps(editor, dart, 0, 2)));
    }
    return GPYR_OK;
}

/* What is in a hole touches nothing outside it but the region itself. */
static gpyr_status list_inner(descent *job, int64_t region, gpyr_list *regions) {
    const gpyr_editor *editor = job->editor;
    GP_TRY(gpyr_editor_boundary(job->context, editor, region, regions));
    GP_TRY(gp_table_put(job->context, &job->seen, region, 0));
    for (int64_t i = region != 0; i < regions->count; i++) {
        gpyr_dart dart = regions->items[i];
        do {
            GP_TRY(enqueue(job, gp_region_across(editor, dart)));
            dart = gp_two_steps(editor, dart, 0, 1);
        } while (dart != regions->items[i]);
    }
    regions->count = 0;
    for (int64_t i = 0; i < job->queue.count; i++) {
        const int64_t inner = job->queue.items[i];
        GP_TRY(gpyr_list_push(job->context, regions, inner));
        GP_FOR_EACH_SEGMENT (dart, editor, inner) {
            GP_TRY(enqueue(job, gp_region_across(editor, dart)));
        }
    }
    return GPYR_OK;
}

static gpyr_status descend(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                           bool any_depth, gpyr_list *regions) {
    descent job = {.context = context, .editor = editor};
    const gpyr_status status =
        any_depth ? list_inner(&job, region, regions) : list_children(&job, region, regions);
    gp_list_sort_unique(regions);
    gp_table_free(&job.seen);
    gpyr_list_free(&job.queue);
    return status;
}

gpyr_status gpyr_editor_children(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                                 gpyr_list *children) {
    return descend(context, editor, region, false, children);
}

gpyr_status gpyr_editor_inner_regions(gpyr_context *context, const gpyr_editor *editor,
                                      int64_t region, gpyr_list *regions) {
    return descend(context, editor, region, true, regions);
}

/* The region across a forward dart; 0 if either side of its segment has one of `marks`. */
static uint32_t unmarked_across(const gpyr_editor *editor, gpyr_dart dart, uint8_t marks) {
    const gp_arc arc = gp_dart_arc(editor, dart);
    const gp_arc reverse = gp_arc_reverse(editor, arc);
    return editor->marks && ((editor->marks[arc] | editor->marks[reverse]) & marks)
               ? 0
               : gp_arc_region(editor, reverse);
}

/* Holes have the inner neighbours. Along the outer boundary, the parent is the outer neighbour and
 * the others are direct. */
static gpyr_status list_in_mode(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                                gpyr_neighboring mode, uint8_t marks, gpyr_list *faces,
                                gpyr_list *neighbors) {
    const bool inner = mode == GPYR_NEIGHBOR_INNER;
    const int64_t parent = inner ? GPYR_NONE : gpyr_editor_parent(editor, region);
    GP_TRY(gpyr_editor_boundary(context, editor, region, faces));
    for (int64_t i = inner; i < (inner ? faces->count : 1); i++) {
        gpyr_dart dart = faces->items[i];
        do {
            const uint32_t other = unmarked_across(editor, dart, marks);
            if (other != 0 && (other == parent) == (mode == GPYR_NEIGHBOR_OUTER)) {
                GP_TRY(gpyr_list_push(context, neighbors, other));
            }
            dart = gp_two_steps(editor, dart, 0, 1);
        } while (dart != faces->items[i]);
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_neighbors(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                                  gpyr_neighboring mode, uint8_t marks, gpyr_list *neighbors) {
    GP_TRY(gp_require_bordered(context, editor, region, false));
    if ((unsigned)mode > GPYR_NEIGHBOR_OUTER) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no neighbouring mode %d", (int)mode);
    }
    neighbors->count = 0;
    if (mode == GPYR_NEIGHBOR_ANY) {
        GP_FOR_EACH_SEGMENT (dart, editor, region) {
            const uint32_t other = unmarked_across(editor, dart, marks);
            GP_TRY(other == 0 ? GPYR_OK : gpyr_list_push(context, neighbors, other));
        }
    } else {
        gpyr_list faces = {0};
        const gpyr_status status =
            list_in_mode(context, editor, region, mode, marks, &faces, neighbors);
        gpyr_list_free(&faces);
        GP_TRY(status);
    }
    gp_list_sort_unique(neighbors);
    return GPYR_OK;
}

gpyr_status gpyr_editor_any_neighbor(gpyr_context *context, const gpyr_editor *editor,
                                     int64_t region, gpyr_neighboring mode, uint8_t marks,
                                     int64_t *neighbor) {
    GP_TRY(gp_require_bordered(context, editor, region, false));
    if (mode == GPYR_NEIGHBOR_ANY) {
        GP_FOR_EACH_SEGMENT (dart, editor, region) {
            *neighbor = unmarked_across(editor, dart, marks);
            if (*neighbor != 0) {
                return GPYR_OK;
            }
        }
        *neighbor = GPYR_NONE;
        return GPYR_OK;
    }
    gpyr_list all = {0};
    const gpyr_status status = gpyr_editor_neighbors(context, editor, region, mode, marks, &all);
    if (status == GPYR_OK) {
        *neighbor = all.count > 0 ? all.items[0] : GPYR_NONE;
    }
    gpyr_list_free(&all);
    return status;
}

bool gpyr_editor_are_neighbors(const gpyr_editor *editor, int64_t region, int64_t other,
                               gpyr_neighboring mode) {
    if (!gp_edits_are_local(editor) || !gp_is_region(editor, region) ||
        !gp_is_region(editor, other)) {
        return false;
    }
    gp_common common = gp_common_of(editor, region, other);
    const gpyr_dart dart = gp_next_common(editor, &common);
    if (dart == GPYR_NONE || mode == GPYR_NEIGHBOR_ANY) {
        return dart != GPYR_NONE;
    }
    if (gp_is_hole(gp_face_least_arc(editor, dart))) {
        return mode == GPYR_NEIGHBOR_INNER;
    }
    return mode == (gp_is_hole(gp_face_least_arc(editor, gp_two_steps(editor, dart, 0, 2)))
                        ? GPYR_NEIGHBOR_OUTER
                        : GPYR_NEIGHBOR_DIRECT);
}
