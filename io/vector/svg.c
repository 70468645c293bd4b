/* An SVG document: its frame, its title, and which layers it has. */
#include "io/vector/svg.h"

#include "io/text/encoding.h"
#include "levels/geometry/geometry.h"

typedef struct picture {
    gp_page_box box;
    double scale; /* SVG pixels to a unit of the box */
    const char *title;
    gp_region_layer regions; /* if it has polygons */
    gp_face_layer faces;     /* if it has an order */
    gp_sketch sketch;        /* if it has a map */
    bool numbered;
} picture;

static const double DART_MARGIN = 0.3;

/* The length of the UTF-8 character at `text`, or 0 if it is none that XML allows. */
static size_t character_length(const char *text) {
    uint32_t code = 0;
    const size_t length = gp_utf8_decode(text, &code);
    return code >= ' ' && code != 0xfffe && code != 0xffff ? length : 0;
}

static void put_escaped(gp_printer *out, const char *text) {
    while (*text) {
        const size_t length = character_length(text);
        if (length == 0) {
            gp_put(out, "&#xFFFD;");
        } else if (strchr("<>&", *text)) {
            gp_put(out, *text == '<' ? "&lt;" : *text == '>' ? "&gt;" : "&amp;");
        } else {
            gp_put_bytes(out, text, length);
        }
        text += length > 0 ? length : 1;
    }
}

static void put_rounded(gp_printer *out, const char *before, double value) {
    gp_put_real(out, before, round(value * 1000) / 1000);
}

static gpyr_status write_head(gpyr_context *context, FILE *stream, const picture *whole) {
    const bool darts = whole->sketch.map != NULL;
    const double margin = darts ? DART_MARGIN : whole->regions.line_width;
    const double zoom = darts ? GP_DART_ZOOM : 1;
    const gp_page_point low = gp_move(whole->box.low, -margin, (gp_page_point){1, 1});
    const gp_page_point size =
        gp_move(gp_move(whole->box.high, margin, (gp_page_point){1, 1}), -1, low);
    gp_printer out = {.context = context};
    gp_put(&out, "<svg xmlns=\"http://www.w3.org/2000/svg\"");
    gp_put_real(&out, " width=\"", fmax(1, round(size.x * whole->scale)));
    gp_put_real(&out, "\" height=\"", fmax(1, round(size.y * whole->scale)));
    put_rounded(&out, "\" viewBox=\"", low.x * zoom);
    put_rounded(&out, " ", low.y * zoom);
    put_rounded(&out, " ", size.x * zoom);
    put_rounded(&out, " ", size.y * zoom);
    gp_put(&out, "\">\n");
    if (whole->title) {
        gp_put(&out, "<title>");
        put_escaped(&out, whole->title);
        gp_put(&out, "</title>\n");
    }
    if (darts) { /* Dark lines would be lost on a dark page. */
        put_rounded(&out, "<rect fill=\"#fff\" x=\"", low.x * zoom);
        put_rounded(&out, "\" y=\"", low.y * zoom);
        put_rounded(&out, "\" width=\"", size.x * zoom);
        put_rounded(&out, "\" height=\"", size.y * zoom);
        gp_put(&out, "\"/>\n");
    }
    return gp_printer_flush(&out, stream);
}

static gpyr_status write_picture(gpyr_context *context, FILE *stream, const void *job) {
    const picture *whole = job;
    GP_TRY(write_head(context, stream, whole));
    if (whole->regions.selection.polygons) {
        GP_TRY(gp_svg_regions(context, stream, &whole->regions));
    }
    if (whole->faces.order) {
        GP_TRY(gp_svg_faces(context, stream, &whole->faces, whole->regions.line_width));
    }
    if (whole->sketch.map) {
        GP_TRY(gp_svg_darts(context, stream, &whole->sketch, whole->numbered));
    }
    (void)fputs("</svg>\n", stream);
    return GPYR_OK;
}

/* Writes the picture if `status` is GPYR_OK, and releases it. */
static gpyr_status finish(gpyr_context *context, picture *whole, const char *path,
                          gpyr_status status) {
    const gp_page_point size = gp_move(whole->box.high, -1, whole->box.low);
    const double side = fmax(1, fmax(size.x, size.y));
    if (whole->scale == 0) {
        whole->scale =
            whole->sketch.map
                ? fmin(whole->numbered ? 140 : 100, 4000 / side)
                : fmin(fmin(whole->faces.order ? 400 : 48, ceil(800 / side)), 4000 / side);
    }
    whole->regions.line_width = fmin(0.5, ceil(256 * fmin(1.5 / whole->scale, 0.25)) / 256);
    if (status == GPYR_OK) {
        status = gp_print_file(context, path, write_picture, whole);
    }
    gp_selection_release(&whole->regions.selection);
    gp_mesh_release(&whole->faces.mesh);
    gp_free(whole->faces.order);
    gp_sketch_release(&whole->sketch);
    return status;
}

static gpyr_status check_options(gpyr_context *context, const gpyr_map *map,
                                 const gpyr_kernel *kernel, double scale) {
    if (kernel && kernel->map != map) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the kernel is another map's");
    }
    if (!(scale >= 0 && scale <= 1e6)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the scale must be from 0 to 1e6");
    }
    return GPYR_OK;
}

/* The darts' numbers are still their ids. */
static void mark_kernel(gp_sketch *sketch, const gpyr_kernel *kernel) {
    for (gpyr_dart dart = 0; kernel && dart < sketch->map->count; dart++) {
        sketch->marks[dart] = kernel->marks[sketch->darts[dart].number];
    }
}

static gpyr_status compose_pixels(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                  const gpyr_svg_options *options, bool darts, picture *whole) {
    const gp_frame *frame = gp_frame_of(pyramid);
    const gp_lattice *grid = frame ? frame->lattice : gp_grid_lattice(pyramid->levels[0].map);
    if (!darts || !grid || gpyr_pyramid_region_count(pyramid, level) != GPYR_NONE) {
        GP_TRY(gp_select(context, pyramid, level, options->omit, options->omit_count,
                         &whole->regions.selection));
    }
    whole->box.high =
        grid ? (gp_page_point){(double)grid->size[0], (double)grid->size[1]} : (gp_page_point){0};
    whole->regions.pale = darts;
    whole->regions.labelled = gp_has_labels(pyramid) ? frame : NULL;
    return darts ? gp_sketch_level(context, pyramid, level, &whole->sketch) : GPYR_OK;
}

static gpyr_status compose_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 const gpyr_svg_options *options, picture *whole) {
    /* A level of an image that has no regions still has its darts to show. */
    const bool darts =
        options->view == GPYR_VIEW_DARTS ||
        (gp_frame_of(pyramid) && gpyr_pyramid_region_count(pyramid, level) == GPYR_NONE);
    GP_TRY(gp_has_positions(pyramid, level)
               ? gp_compose_mesh(context, pyramid, level, &whole->faces,
                                 darts ? &whole->sketch : NULL, &whole->box)
               : compose_pixels(context, pyramid, level, options, darts, whole));
    if (darts && options->next_step) {
        gp_sketch_mark_step(&whole->sketch, pyramid, level);
    }
    if (darts) {
        mark_kernel(&whole->sketch, options->kernel);
    }
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_write_svg(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   const char *path, const gpyr_svg_options *options) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const gpyr_svg_options chosen = options ? *options : (gpyr_svg_options){0};
    GP_TRY(gp_require_level(context, pyramid, level));
    GP_TRY(check_options(context, pyramid->levels[level].map, chosen.kernel, chosen.scale));
    if (chosen.view != GPYR_VIEW_REGIONS && chosen.view != GPYR_VIEW_DARTS) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no view %d", (int)chosen.view);
    }
    const int dimension = gpyr_pyramid_dimension(pyramid);
    const int other = chosen.view == GPYR_VIEW_DARTS ? 1 : 3;
    if (dimension != 2 && !(dimension == other && gp_has_positions(pyramid, level))) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "SVG needs a 2D pyramid, and this one is %dD",
                       dimension);
    }
    picture whole = {.scale = chosen.scale, .title = chosen.title, .numbered = chosen.numbered};
    return finish(context, &whole, path, compose_level(context, pyramid, level, &chosen, &whole));
}

static gpyr_status compose_map(gpyr_context *context, const gpyr_map *map,
                               const gpyr_placement *placements,
                               const gpyr_map_svg_options *options, picture *whole) {
    gp_sketch *sketch = &whole->sketch;
    GP_TRY(gp_sketch_map(context, map, placements, sketch));
    mark_kernel(sketch, options->kernel);
    for (gpyr_dart dart = 0; options->numbers && dart < sketch->map->count; dart++) {
        sketch->darts[dart].number = options->numbers[sketch->darts[dart].number];
    }
    whole->box = sketch->knot_count > 0 ? GP_EMPTY_BOX : whole->box;
    for (int64_t k = 0; k < sketch->knot_count; k++) {
        gp_page_box_add(&whole->box, sketch->knots[k].at);
    }
    return options->applied ? gp_sketch_apply(context, sketch) : GPYR_OK;
}

gpyr_status gpyr_map_write_svg(gpyr_context *context, const gpyr_map *map,
                               const gpyr_placement *placements, const char *path,
                               const gpyr_map_svg_options *options) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const gpyr_map_svg_options chosen = options ? *options : (gpyr_map_svg_options){0};
    GP_TRY(check_options(context, map, chosen.kernel, chosen.scale));
    if (map->dimension != 1 && map->dimension != 2) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "SVG needs a map of dimension 1 or 2, and this one has %d", map->dimension);
    }
    if (chosen.applied && !chosen.kernel) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no kernel to apply");
    }
    picture whole = {.scale = chosen.scale, .title = chosen.title, .numbered = chosen.numbered};
    return finish(context, &whole, path, compose_map(context, map, placements, &chosen, &whole));
}
