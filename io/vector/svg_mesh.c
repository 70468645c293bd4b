/* A level with coordinates in place of an image, seen along the axis on which it is thinnest.
 *
 * Faces are painted from the farthest to the nearest, each the lighter the more it faces the eye.
 * The page's unit is the mean length of an edge, which is what the dart view's sizes suit. */
#include "io/vector/svg.h"

#include <stdlib.h>

static gp_page_point project(const gp_face_layer *layer, const double *at) {
    return (gp_page_point){(at[layer->right] - layer->low[layer->right]) / layer->unit,
                           (layer->high[layer->up] - at[layer->up]) / layer->unit};
}

static gpyr_status choose_view(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               gp_face_layer *layer) {
    const gpyr_map *map = pyramid->levels[level].map;
    bool first = true;
    GPYR_FOR_EACH_DART (dart, map) {
        const double *at = NULL, *far = NULL;
        GP_TRY(gp_dart_position(context, pyramid, level, dart, &at));
        GP_TRY(gp_dart_position(context, pyramid, level, gp_alpha(map, 0, dart), &far));
        for (int axis = 0; axis < 3; axis++) {
            layer->low[axis] = first ? at[axis] : fmin(layer->low[axis], at[axis]);
            layer->high[axis] = first ? at[axis] : fmax(layer->high[axis], at[axis]);
        }
        layer->unit +=
            hypot(hypot(at[0] - far[0], at[1] - far[1]), at[2] - far[2]) / (double)map->count;
        first = false;
    }
    layer->unit = layer->unit > 0 ? layer->unit : 1;
    layer->depth = 2;
    for (int axis = 1; axis >= 0; axis--) {
        const double side = layer->high[axis] - layer->low[axis];
        if (!(side / layer->unit < 1e9) || !isfinite(layer->unit)) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "the mesh is too wide for its edges to be drawn");
        }
        if (side < layer->high[layer->depth] - layer->low[layer->depth]) {
            layer->depth = axis;
        }
    }
    layer->right = (layer->depth + 1) % 3;
    layer->up = (layer->depth + 2) % 3;
    return GPYR_OK;
}

static int compare_depths(const void *a, const void *b) {
    const gp_face_depth *first = a, *second = b;
    return first->depth != second->depth
               ? (first->depth > second->depth ? 1 : -1)
               : (first->face > second->face) - (first->face < second->face);
}

static gpyr_status order_faces(gpyr_context *context, gp_face_layer *layer) {
    const gpyr_mesh *mesh = &layer->mesh;
    layer->order = gp_alloc_zeroed(context, mesh->face_count, sizeof *layer->order);
    if (!layer->order) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t face = 0; face < mesh->face_count; face++) {
        const int64_t size = gp_face_size(mesh, face);
        layer->order[face].face = face;
        for (int64_t k = 0; k < size; k++) {
            layer->order[face].depth +=
                mesh->points[gp_face_corner(mesh, face, k)][layer->depth] / (double)size;
        }
    }
    qsort(layer->order, (size_t)mesh->face_count, sizeof *layer->order, compare_depths);
    return GPYR_OK;
}

static gpyr_status sketch_darts(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                const gp_face_layer *layer, gpyr_placement *places,
                                gp_sketch *sketch) {
    const gpyr_map *map = pyramid->levels[level].map;
    GPYR_FOR_EACH_DART (dart, map) {
        const double *at = NULL;
        GP_TRY(gp_dart_position(context, pyramid, level, dart, &at));
        const gp_page_point point = project(layer, at);
        places[dart] = (gpyr_placement){.x = point.x, .y = point.y};
    }
    return gp_sketch_map(context, map, places, sketch);
}

gpyr_status gp_compose_mesh(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_face_layer *layer, gp_sketch *sketch, gp_page_box *box) {
    GP_TRY(choose_view(context, pyramid, level, layer));
    box->high = (gp_page_point){project(layer, layer->high).x, project(layer, layer->low).y};
    if (!sketch) {
        GP_TRY(gp_mesh_of_faces(context, pyramid, level, &layer->mesh));
        return order_faces(context, layer);
    }
    gpyr_placement *places = gp_alloc(context, pyramid->levels[level].map->limit, sizeof *places);
    const gpyr_status status =
        places ? sketch_darts(context, pyramid, level, layer, places, sketch) : GPYR_ERROR_MEMORY;
    gp_free(places);
    return status;
}

static void put_face(gp_printer *out, const void *job, int64_t item) {
    const gp_face_layer *layer = job;
    const int64_t face = layer->order[item].face;
    double normal[3];
    gp_face_normal(&layer->mesh, face, normal);
    const double facing =
        fabs(normal[layer->depth]) / hypot(hypot(normal[0], normal[1]), normal[2]);
    const uint32_t light = facing <= 1 ? (uint32_t)(120 * facing) : 0;
    gp_put(out, "<path fill=\"#");
    gp_put_colour(out, 0x465f82 + 0x010101 * light);
    for (int64_t k = 0; k < gp_face_size(&layer->mesh, face); k++) {
        const gp_page_point at =
            project(layer, layer->mesh.points[gp_face_corner(&layer->mesh, face, k)]);
        gp_put_real(out, k == 0 ? "\" d=\"M" : " ", round(at.x * 1000) / 1000);
        gp_put_real(out, ",", round(at.y * 1000) / 1000);
    }
    gp_put(out, "Z\"/>\n");
}

gpyr_status gp_svg_faces(gpyr_context *context, FILE *stream, const gp_face_layer *layer,
                         double line_width) {
    const gp_digits width = gp_format_real(line_width / 2);
    (void)fprintf(
        stream,
        "<g class=\"faces\" stroke=\"#222\" stroke-width=\"%s\" stroke-linejoin=\"round\">\n",
        width.text);
    GP_TRY(gp_print_items(context, stream, layer->mesh.face_count, put_face, layer));
    (void)fputs("</g>\n", stream);
    return GPYR_OK;
}
