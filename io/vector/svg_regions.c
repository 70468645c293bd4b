/* Filled regions, with exact coordinates. */
#include "io/mesh/write.h"
#include "io/vector/svg.h"

void gp_put_colour(gp_printer *out, uint32_t colour) {
    for (int shift = 20; shift >= 0; shift -= 4) {
        gp_put_bytes(out, &"0123456789abcdef"[colour >> shift & 15], 1);
    }
}

static void put_region(gp_printer *out, const void *job, int64_t item) {
    const gp_region_layer *layer = job;
    const gpyr_polygons *polygons = layer->selection.polygons;
    const int64_t region = layer->selection.regions.items[item];
    const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
    gp_put(out, "<path fill=\"#");
    gp_put_colour(out, gp_label_colour(layer->labelled, polygon->label));
    gp_put(out, "\" d=\"");
    for (const gpyr_ring *ring = polygon->rings; ring < polygon->rings + polygon->ring_count;
         ring++) {
        for (int64_t i = 0; i < ring->count; i++) {
            gp_put_real(out, i == 0 ? "M" : " ", ring->points[i].x);
            gp_put_real(out, ",", ring->points[i].y);
        }
        gp_put(out, "Z");
    }
    gp_put_label(out, "\"><title>region ", (gpyr_label)region, false);
    gp_put_label(out, ", label ", polygon->label, gpyr_polygons_has_signed_labels(polygons));
    gp_put(out, "</title></path>\n");
}

gpyr_status gp_svg_regions(gpyr_context *context, FILE *stream, const gp_region_layer *layer) {
    if (layer->pale) {
        (void)fprintf(stream, "<g class=\"regions\" opacity=\"0.3\" transform=\"scale(%d)\">\n",
                      GP_DART_ZOOM);
    } else {
        const gp_digits width = gp_format_real(layer->line_width);
        (void)fprintf(stream,
                      "<g class=\"regions\" stroke=\"#222\" stroke-width=\"%s\" "
                      "stroke-linejoin=\"round\">\n",
                      width.text);
    }
    GP_TRY(gp_print_items(context, stream, layer->selection.regions.count, put_region, layer));
    (void)fputs("</g>\n", stream);
    return GPYR_OK;
}
