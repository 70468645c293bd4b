/* Marks on darts. They are held by the arcs, all those of a segment alike, so that they stay where
 * they are when its darts come and go. */
#include "levels/edit/borders.h"

static uint8_t changed(uint8_t old, uint8_t marks, bool on) {
    return (uint8_t)(on ? old | marks : old & ~marks);
}

static void mark_arcs(gpyr_editor *editor, gp_arc first, uint8_t marks, bool on) {
    GP_FOR_EACH_ARC (arc, editor, first) {
        editor->marks[arc] = changed(editor->marks[arc], marks, on);
    }
}

static void mark_ring(gpyr_editor *editor, int64_t region, uint8_t marks, bool on) {
    GP_FOR_EACH_SEGMENT (dart, editor, region) {
        mark_arcs(editor, gp_dart_arc(editor, dart), marks, on);
    }
}

static void mark_outer_face(gpyr_editor *editor, int64_t region, uint8_t marks, bool on) {
    const gpyr_dart first = gp_region_least_arc(editor, region).dart;
    gpyr_dart dart = first;
    do {
        mark_arcs(editor, gp_dart_arc(editor, dart), marks, on);
        dart = gp_two_steps(editor, dart, 0, 1);
    } while (dart != first);
}

void gp_marks_clear(gpyr_editor *editor, const gpyr_list *arcs) {
    for (int64_t i = 0; editor->marks && i < arcs->count; i++) {
        editor->marks[arcs->items[i]] = editor->marks[gp_arc_reverse(editor, arcs->items[i])] = 0;
    }
}

void gp_marks_level(gpyr_editor *editor, gp_arc first) {
    if (editor->marks) {
        uint8_t marks = 0;
        GP_FOR_EACH_ARC (arc, editor, first) {
            marks |= editor->marks[arc];
        }
        mark_arcs(editor, first, marks, true);
    }
}

void gp_marks_spread(gpyr_editor *editor, gpyr_merger merger) {
    const uint8_t marks = editor->records[merger.kept].boundary_marks;
    if (marks) {
        mark_ring(editor, (uint32_t)merger.absorbed, marks, true);
    }
}

void gp_marks_follow_outer(gpyr_editor *editor, uint32_t region) {
    const gp_record *record = &editor->records[region];
    const uint8_t marks = changed(record->outer_marks, record->boundary_marks, false);
    if (marks) {
        mark_ring(editor, region, marks, false);
        mark_outer_face(editor, region, marks, true);
    }
}

uint8_t gpyr_editor_marks(const gpyr_editor *editor, gpyr_dart dart) {
    return editor->marks && gp_is_border_dart(editor, dart)
               ? editor->marks[gp_dart_arc(editor, gp_forward_dart(editor, dart))]
               : 0;
}

static gpyr_status require_marks(gpyr_context *context, gpyr_editor *editor) {
    if (!editor->marks) {
        const int64_t pointels = gp_editor_scene(editor)->frame.lattice->pointels;
        editor->marks = gp_alloc_zeroed(context, 4 * pointels, sizeof *editor->marks);
    }
    return editor->marks ? GPYR_OK : GPYR_ERROR_MEMORY;
}

/* Marks that a region has lost somewhere no longer spread. */
static void stop_spreading(gp_record *record, uint8_t marks) {
    record->boundary_marks = changed(record->boundary_marks, marks, false);
    record->outer_marks = changed(record->outer_marks, marks, false);
}

static void mark_segment(gpyr_editor *editor, gpyr_dart forward, uint8_t marks, bool on) {
    const gp_arc arc = gp_dart_arc(editor, forward);
    mark_arcs(editor, arc, marks, on);
    stop_spreading(&editor->records[gp_arc_region(editor, arc)], on ? 0 : marks);
}

gpyr_status gpyr_editor_mark_dart(gpyr_context *context, gpyr_editor *editor, gpyr_dart dart,
                                  uint8_t marks, bool on) {
    GP_TRY(gp_require_border_dart(context, editor, dart));
    GP_TRY(require_marks(context, editor));
    mark_segment(editor, gp_forward_dart(editor, dart), marks, on);
    return GPYR_OK;
}

gpyr_status gpyr_editor_mark_boundary(gpyr_context *context, gpyr_editor *editor, int64_t region,
                                      uint8_t marks, bool on) {
    GP_TRY(gp_require_bordered(context, editor, region, false));
    GP_TRY(require_marks(context, editor));
    mark_ring(editor, region, marks, on);
    stop_spreading(&editor->records[region], marks);
    editor->records[region].boundary_marks |= on ? marks : 0;
    return GPYR_OK;
}

gpyr_status gpyr_editor_mark_outer_boundary(gpyr_context *context, gpyr_editor *editor,
                                            int64_t region, uint8_t marks, bool on) {
    GP_TRY(gp_require_bordered(context, editor, region, false));
    GP_TRY(require_marks(context, editor));
    mark_outer_face(editor, region, marks, on);
    stop_spreading(&editor->records[region], on ? 0 : marks);
    editor->records[region].outer_marks |= on ? marks : 0;
    return GPYR_OK;
}

gpyr_status gpyr_editor_mark_common_boundary(gpyr_context *context, gpyr_editor *editor,
                                             int64_t region, int64_t other, uint8_t marks,
                                             bool on) {
    GP_TRY(gp_require_bordered(context, editor, region, true));
    GP_TRY(gp_require_bordered(context, editor, other, true));
    GP_TRY(require_marks(context, editor));
    gp_common common = gp_common_of(editor, region, other);
    for (gpyr_dart dart = 0; (dart = gp_next_common(editor, &common)) != GPYR_NONE;) {
        mark_segment(editor, dart, marks, on);
        mark_segment(editor, gp_two_steps(editor, dart, 0, 2), marks, on);
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_mark_all(gpyr_context *context, gpyr_editor *editor, uint8_t marks,
                                 bool on) {
    GP_TRY(gp_require_local(context, editor));
    GP_TRY(require_marks(context, editor));
    for (int64_t region = 0; region < editor->limit; region++) {
        mark_ring(editor, region, marks, on);
        stop_spreading(&editor->records[region], on ? 0 : marks);
    }
    return GPYR_OK;
}
