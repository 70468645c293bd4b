/* Darts, segments and faces of the top level, and the domains that they bound. */
#include "levels/edit/borders.h"

gpyr_status gp_require_local(gpyr_context *context, const gpyr_editor *editor) {
    return gp_edits_are_local(editor)
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                         "boundaries are read from a 2D map that follows the pixels");
}

gpyr_status gp_require_bordered(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                                bool outside_too) {
    GP_TRY(gp_require_local(context, editor));
    return outside_too && region == 0 ? GPYR_OK : gp_require_region(context, editor, region);
}

bool gp_is_border_dart(const gpyr_editor *editor, gpyr_dart dart) {
    return gp_edits_are_local(editor) && gp_has(gp_stored_level(editor)->map, dart);
}

gpyr_status gp_require_border_dart(gpyr_context *context, const gpyr_editor *editor,
                                   gpyr_dart dart) {
    GP_TRY(gp_require_local(context, editor));
    return gp_require_dart(context, gp_stored_level(editor)->map, dart);
}

static gpyr_dart two_steps(const gpyr_editor *editor, gpyr_dart dart, int i, int j) {
    return gp_is_border_dart(editor, dart) ? gp_two_steps(editor, dart, i, j) : GPYR_NONE;
}

gpyr_dart gpyr_editor_alpha(const gpyr_editor *editor, gpyr_dart dart) {
    return two_steps(editor, dart, 0, 2);
}

gpyr_dart gpyr_editor_sigma(const gpyr_editor *editor, gpyr_dart dart) {
    return two_steps(editor, dart, 2, 1);
}

gpyr_dart gpyr_editor_phi(const gpyr_editor *editor, gpyr_dart dart) {
    return two_steps(editor, dart, 0, 1);
}

int64_t gpyr_editor_segment_length(const gpyr_editor *editor, gpyr_dart dart) {
    if (!gp_is_border_dart(editor, dart)) {
        return GPYR_NONE;
    }
    int64_t length = 0;
    GP_FOR_EACH_ARC (arc, editor, gp_dart_arc(editor, dart)) {
        length++;
    }
    return length;
}

/* The path of the segment of a dart and, if `whole_face`, of those that follow it. */
static gpyr_status trace(gpyr_context *context, const gpyr_editor *editor, gpyr_dart first,
                         bool whole_face, gpyr_path *path) {
    GP_TRY(gp_require_border_dart(context, editor, first));
    const gp_lattice *lattice = gp_editor_scene(editor)->frame.lattice;
    gp_arc last = GPYR_NONE;
    gpyr_dart dart = first;
    path->count = 0;
    do {
        GP_FOR_EACH_ARC (arc, editor, gp_dart_arc(editor, dart)) {
            if (last == GPYR_NONE || gp_arc_direction(arc) != gp_arc_direction(last)) {
                GP_TRY(gp_path_push(context, path, gp_pointel_point(lattice, arc >> 2)));
            }
            last = arc;
        }
        dart = gp_two_steps(editor, dart, 0, 1);
    } while (whole_face && dart != first);
    return gp_path_push(context, path, gp_pointel_point(lattice, gp_arc_end(editor, last)));
}

gpyr_status gpyr_editor_segment_path(gpyr_context *context, const gpyr_editor *editor,
                                     gpyr_dart dart, gpyr_path *path) {
    return trace(context, editor, dart, false, path);
}

gpyr_status gpyr_editor_face_path(gpyr_context *context, const gpyr_editor *editor, gpyr_dart dart,
                                  gpyr_path *path) {
    return trace(context, editor, dart, true, path);
}

static void lower_corner(const gpyr_editor *editor, gpyr_dart dart, gp_least_arc *corner) {
    GP_FOR_EACH_ARC (arc, editor, gp_dart_arc(editor, dart)) {
        if (arc < corner->arc) {
            *corner = (gp_least_arc){arc, dart};
        }
    }
}

gp_least_arc gp_face_least_arc(const gpyr_editor *editor, gpyr_dart first) {
    gp_least_arc corner = {INT64_MAX, GPYR_NONE};
    gpyr_dart dart = first;
    do {
        lower_corner(editor, dart, &corner);
        dart = gp_two_steps(editor, dart, 0, 1);
    } while (dart != first);
    return corner;
}

gp_least_arc gp_region_least_arc(const gpyr_editor *editor, int64_t region) {
    gp_least_arc corner = {INT64_MAX, GPYR_NONE};
    GP_FOR_EACH_SEGMENT (dart, editor, region) {
        lower_corner(editor, dart, &corner);
    }
    return corner;
}

gpyr_face gpyr_editor_face(const gpyr_editor *editor, gpyr_dart dart) {
    if (!gp_is_border_dart(editor, dart)) {
        return (gpyr_face){GPYR_NONE, GPYR_NONE, false};
    }
    const gp_least_arc corner = gp_face_least_arc(editor, gp_forward_dart(editor, dart));
    return (gpyr_face){corner.dart, gp_arc_region(editor, corner.arc), gp_is_hole(corner)};
}

gpyr_dart gpyr_editor_outer_boundary(const gpyr_editor *editor, int64_t region) {
    return gp_edits_are_local(editor) && gp_is_region(editor, region)
               ? gp_region_least_arc(editor, region).dart
               : GPYR_NONE;
}

/* Lists pairs: the corner of each face, then its dart. */
static gpyr_status list_corners(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                                gp_table *seen, gpyr_list *corners) {
    GP_TRY(gp_table_reserve(context, seen, editor->records[region].segments));
    GP_FOR_EACH_SEGMENT (first, editor, region) {
        if (gp_table_get(seen, first) != GPYR_NONE) {
            continue;
        }
        const gp_least_arc corner = gp_face_least_arc(editor, first);
        GP_TRY(gpyr_list_push(context, corners, corner.arc));
        GP_TRY(gpyr_list_push(context, corners, corner.dart));
        for (gpyr_dart dart = first; gp_table_get(seen, dart) == GPYR_NONE;
             dart = gp_two_steps(editor, dart, 0, 1)) {
            gp_table_set(seen, dart, 0);
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_boundary(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                                 gpyr_list *faces) {
    GP_TRY(gp_require_bordered(context, editor, region, true));
    gp_table seen = {0};
    faces->count = 0;
    const gpyr_status status = list_corners(context, editor, region, &seen, faces);
    gp_table_free(&seen);
    GP_TRY(status);
    gp_list_sort(faces, 2);
    faces->count /= 2;
    for (int64_t i = 0; i < faces->count; i++) {
        faces->items[i] = faces->items[2 * i + 1];
    }
    return GPYR_OK;
}

/* A span starts on the right of an arc that runs north, and ends on that of one that runs south. */
gpyr_status gpyr_editor_domain(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                               gpyr_list *spans) {
    GP_TRY(gp_require_bordered(context, editor, region, false));
    spans->count = 0;
    GP_FOR_EACH_SEGMENT (dart, editor, region) {
        GP_FOR_EACH_ARC (arc, editor, gp_dart_arc(editor, dart)) {
            if (gp_arc_direction(arc) >= GP_SOUTH) {
                GP_TRY(gpyr_list_push(context, spans, gp_arc_pixel(editor, arc)));
            }
        }
    }
    gp_list_sort(spans, 1);
    return GPYR_OK;
}
