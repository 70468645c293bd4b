#include "experiments/papers/plate.h"

#include "io/file/file.h"
#include "io/vector/svg.h"

#include <string.h>

/* In hundredths of a pixel, as in the dart view. */
enum { UNIT = GP_DART_ZOOM, MARGIN = 75, TITLE = 30, MOST_LINKS = 3 };

static const char *const colours[] = {"#e69f00", "#0072b2", "#009e73",
                                      "#cc79a7", "#d55e00", "#56b4e9"};

typedef struct plate {
    gpyr_context *context;
    const char *path;
    FILE *stream;
    int width, height; /* in pixels */
} plate;

static int pitch_of(const plate *it) {
    return it->width * UNIT + 2 * MARGIN;
}

static gpyr_status write_applied(const plate *it, const gp_panel *panel) {
    const gpyr_map *map = gpyr_pyramid_map(panel->pyramid, panel->level);
    gpyr_placement *places = gp_alloc_zeroed(it->context, gpyr_map_dart_limit(map), sizeof *places);
    gpyr_status status = places ? GPYR_OK : GPYR_ERROR_MEMORY;
    GPYR_FOR_EACH_DART (dart, map) {
        gpyr_point at = {0};
        if (status == GPYR_OK) {
            status = gpyr_pyramid_vertex(it->context, panel->pyramid, panel->level, dart, &at);
            places[dart] = (gpyr_placement){.x = at.x, .y = at.y};
        }
    }
    if (status == GPYR_OK) {
        const gpyr_map_svg_options options = {.kernel = panel->kernel, .applied = true};
        status = gpyr_map_write_svg(it->context, map, places, it->path, &options);
    }
    gp_free(places);
    return status;
}

/* The library writes files, so each panel passes through the one that the plate will replace. */
static gpyr_status put_map(const plate *it, const gp_panel *panel) {
    static const gpyr_label all[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    const gpyr_svg_options options = {.view = panel->regions ? GPYR_VIEW_REGIONS : GPYR_VIEW_DARTS,
                                      .kernel = panel->kernel,
                                      .omit = all,
                                      .omit_count = panel->segments ? GP_LENGTH(all) : 0};
    gpyr_context *context = it->context;
    GP_TRY(panel->replay
               ? gpyr_replay_write_svg(context, panel->replay, panel->step, it->path, NULL)
           : panel->applied
               ? write_applied(it, panel)
               : gpyr_pyramid_write_svg(context, panel->pyramid, panel->level, it->path, &options));
    gp_bytes drawn = {0};
    GP_TRY(gp_file_read(context, it->path, &drawn));
    const char *start = strstr(drawn.data, "<g");
    const char *stop = start ? strstr(start, "</svg>") : NULL;
    if (stop) {
        (void)fprintf(it->stream, "<g transform=\"scale(%d)\">\n%.*s</g>\n",
                      panel->regions ? UNIT : 1, (int)(stop - start), start);
    }
    gp_free(drawn.data);
    return stop ? GPYR_OK : GP_FAIL(context, GPYR_ERROR_FILE, "%s: not what was written", it->path);
}

static void put_square(const plate *it, gpyr_point centre, const char *style) {
    (void)fprintf(it->stream, "<rect x=\"%g\" y=\"%g\" width=\"%d\" height=\"%d\" %s/>\n",
                  UNIT * (centre.x - 0.5), UNIT * (centre.y - 0.5), UNIT, UNIT, style);
}

static void put_squares(const plate *it) {
    for (int y = 0; y <= it->height; y++) {
        for (int x = 0; x <= it->width; x++) {
            put_square(it, (gpyr_point){x, y, 0}, "fill=\"none\" stroke=\"#bbb\"");
        }
    }
}

/* The line a x + b y = c, from beside one end of a path to beside the other. */
static void put_bound(const plate *it, const gpyr_path *path, gpyr_inequality bound,
                      const char *colour) {
    const double a = (double)bound.a, b = (double)bound.b;
    (void)fputs("<path d=\"M", it->stream);
    for (int end = 0; end < 2; end++) {
        const gpyr_point at = path->points[end * (path->count - 1)];
        const double away = ((double)bound.c - a * at.x - b * at.y) / (a * a + b * b);
        (void)fprintf(it->stream, " %.1f,%.1f", UNIT * (at.x + away * a), UNIT * (at.y + away * b));
    }
    (void)fprintf(it->stream, "\" stroke=\"%s\" stroke-width=\"3\"%s/>\n", colour,
                  bound.strict ? " stroke-dasharray=\"9 6\"" : "");
}

static void put_segment(const plate *it, const gpyr_path *path, const gpyr_inequality bounds[2],
                        const char *colour) {
    const gp_wording style = gp_write_words("fill=\"%s\" opacity=\"0.25\" stroke=\"#fff\"", colour);
    gpyr_point at = path->points[0];
    put_square(it, at, style.text);
    for (int64_t k = 1; k < path->count; k++) {
        for (const gpyr_point to = path->points[k]; at.x != to.x || at.y != to.y;) {
            at.x += (to.x > at.x) - (to.x < at.x);
            at.y += (to.y > at.y) - (to.y < at.y);
            put_square(it, at, style.text);
        }
    }
    put_bound(it, path, bounds[0], colour);
    put_bound(it, path, bounds[1], colour);
}

static gpyr_status put_segments(const plate *it, const gpyr_pyramid *pyramid) {
    const int level = GPYR_LEVEL_ANALYTICAL;
    const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
    gpyr_list edges = {0};
    gpyr_path path = {0};
    gpyr_status status = gpyr_map_cells(it->context, map, 1, &edges);
    size_t drawn = 0;
    for (int64_t k = 0; k < edges.count && status == GPYR_OK; k++) {
        const gpyr_dart dart = edges.items[k];
        if (gpyr_pyramid_dart_region(pyramid, level, dart) == 0 ||
            gpyr_pyramid_dart_region(pyramid, level, gpyr_map_alpha(map, 2, dart)) == 0) {
            continue;
        }
        gpyr_inequality bounds[2];
        status = gpyr_modeler_edge_inequalities(it->context, pyramid, dart, bounds);
        if (status == GPYR_OK) {
            status = gpyr_pyramid_edge_path(it->context, pyramid, level, dart, &path);
        }
        if (status == GPYR_OK) {
            put_segment(it, &path, bounds, colours[drawn++ % GP_LENGTH(colours)]);
        }
    }
    gpyr_path_free(&path);
    gpyr_list_free(&edges);
    return status;
}

/* A point of a dart as the dart view draws it, near its vertex. */
static gpyr_status locate(const plate *it, const gp_panel *panel, gpyr_dart dart,
                          gp_page_point *at) {
    gp_sketch sketch = {0};
    const gpyr_status status = gp_sketch_level(it->context, panel->pyramid, panel->level, &sketch);
    for (gpyr_dart k = 0; status == GPYR_OK && k < sketch.map->count; k++) {
        if (sketch.darts[k].number == dart) {
            gp_page_point ahead;
            const gp_page_point on = gp_sketch_point(&sketch, k, 0.38, &ahead);
            *at = gp_move(on, 0.07 * sketch.darts[k].side, gp_turn(ahead));
        }
    }
    gp_sketch_release(&sketch);
    return status;
}

/* It follows a few darts that reach the top level, so that a link goes on from panel to panel. */
static gpyr_status put_links(const plate *it, const gp_panel *panel) {
    const gpyr_map *top = gpyr_pyramid_map(panel->pyramid, GPYR_LEVEL_EUCLIDEAN);
    const int64_t stride = gpyr_map_dart_count(top) / MOST_LINKS + 1;
    int64_t seen = 0;
    GPYR_FOR_EACH_DART (dart, top) {
        if (seen++ % stride != stride / 2) {
            continue;
        }
        gp_page_point ends[2] = {{0}};
        for (int k = 0; k < 2; k++) {
            const gp_panel *side = panel - k;
            GP_TRY(locate(it, side,
                          gpyr_pyramid_link(side->pyramid, GPYR_LEVEL_EUCLIDEAN, dart, side->level),
                          &ends[k]));
            ends[k] = (gp_page_point){UNIT * ends[k].x - k * pitch_of(it), UNIT * ends[k].y};
        }
        const char *colour = colours[seen / stride % MOST_LINKS];
        const gp_page_point middle = gp_between(ends[0], ends[1], 0.5);
        (void)fprintf(it->stream,
                      "<g fill=\"%s\"><circle cx=\"%.1f\" cy=\"%.1f\" r=\"6\"/>"
                      "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"6\"/>"
                      "<path d=\"M%.1f,%.1f Q%.1f,%.1f %.1f,%.1f\" fill=\"none\" stroke=\"%s\" "
                      "stroke-width=\"3\"/></g>\n",
                      colour, ends[0].x, ends[0].y, ends[1].x, ends[1].y, ends[0].x, ends[0].y,
                      middle.x, middle.y + 90, ends[1].x, ends[1].y, colour);
    }
    return GPYR_OK;
}

static gpyr_status put_panels(const plate *it, const gp_panel *panels) {
    int count = 0;
    while (panels[count].pyramid) {
        count++;
    }
    const int head = panels->title ? TITLE : 0;
    (void)fprintf(
        it->stream,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
        "viewBox=\"0 0 %d %d\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
        count * pitch_of(it), it->height * UNIT + 2 * MARGIN + head, count * pitch_of(it),
        it->height * UNIT + 2 * MARGIN + head);
    for (int k = 0; k < count; k++) {
        const gp_panel *panel = &panels[k];
        (void)fprintf(it->stream, "<g transform=\"translate(%d %d)\">\n", MARGIN + k * pitch_of(it),
                      MARGIN + head);
        if (panel->title) {
            (void)fprintf(it->stream,
                          "<text x=\"%d\" y=\"%d\" font-family=\"sans-serif\" font-size=\"26\" "
                          "text-anchor=\"middle\">%s</text>\n",
                          it->width * UNIT / 2, -MARGIN + 5, panel->title);
        }
        GP_TRY(panel->segments ? put_segments(it, panel->pyramid) : GPYR_OK);
        if (panel->squares) {
            put_squares(it);
        }
        GP_TRY(put_map(it, panel));
        GP_TRY(panel->linked ? put_links(it, panel) : GPYR_OK);
        (void)fputs("</g>\n", it->stream);
    }
    (void)fputs("</svg>\n", it->stream);
    return GPYR_OK;
}

gpyr_status gp_draw_plate(gpyr_context *context, gp_trial *trial, const char *name,
                          const char *caption, const gp_panel *panels) {
    const int64_t *shape = gpyr_pyramid_layout(panels->pyramid)->shape;
    const char *path = gp_figure(trial, name, caption);
    gp_output output = {0};
    GP_TRY(gp_output_open(context, path, &output));
    const plate it = {context, path, output.stream, (int)shape[1], (int)shape[0]};
    return gp_output_close(context, &output, put_panels(&it, panels));
}
