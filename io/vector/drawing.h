/* What a file of polygons holds, whichever its format.
 *
 * A reader adds a feature's shapes, then its class. Only when all are known can it be told whether
 * the classes are numbers or names, so until gp_drawing_finish() a shape's label is the index of
 * its class. */
#ifndef IO_VECTOR_DRAWING_H
#define IO_VECTOR_DRAWING_H

#include "io/json/json.h"
#include "io/text/printer.h"
#include "io/vector/overlay/overlay.h"
#include "levels/image/legend.h"

/* Start from zeros, but for the request. */
typedef struct gp_drawing {
    const char *property; /* the request: NULL for the format's default, "" for positions */
    const char *select;   /* and the text of --select, or NULL */

    gp_shape_list list;
    int64_t feature;              /* the one being read, from 1 */
    int64_t points, lines, empty; /* features that were passed over */

    int64_t width, height; /* of the image, if the file tells */
    bool in_pixels;        /* the format has no other coordinates */
    bool layered;          /* and its later shapes lie over the earlier */
    char *system;          /* the reference system that it names, or NULL */
    bool maybe_degrees;    /* it names none, which by its format means longitude and latitude */
    bool plain;            /* GeoJSON in pixels that has no classes: see gp_drawing_build() */

    struct gp_class *classes;
    int64_t class_count, class_capacity;
    gp_printer texts; /* those of the classes, each with its NUL */

    /* After gp_drawing_finish(). */
    bool signed_labels;
    gpyr_label_name *names;
    int64_t name_count;
    bool has_nodata;
    gpyr_label nodata;
} gp_drawing;

#define GP_MALFORMED(context, ...) GP_FAIL(context, GPYR_ERROR_FORMAT, __VA_ARGS__)

/* Starts a shape of the current feature. */
gpyr_status gp_draw_shape(gpyr_context *context, gp_drawing *drawing);
gpyr_status gp_draw_box(gpyr_context *context, gp_drawing *drawing, gpyr_point from, gpyr_point to);

/* Gives the shapes since the last call their class. `value` is a number or a name; NULL is the
 * feature's position. A number may have a `name`, and either a colour, else NULL. */
gpyr_status gp_draw_class(gpyr_context *context, gp_drawing *drawing, const char *value,
                          const char *name, const uint8_t color[4]);

/* The same with the value at `path` in an object, such as "classification.name". */
gpyr_status gp_draw_class_of(gpyr_context *context, gp_drawing *drawing, const cJSON *object,
                             const char *path, const char *name, const uint8_t color[4]);

/* Says that the last class stands for no data. */
void gp_draw_nodata(gp_drawing *drawing);

/* The value of --select KEY=VALUE, or NULL without the option. It refuses another key. */
gpyr_status gp_drawing_choice(gpyr_context *context, const gp_drawing *drawing, const char *key,
                              const char **value);

/* Sets the labels, the names and nodata. Names are numbered from 1 in the order of their bytes. */
gpyr_status gp_drawing_finish(gpyr_context *context, gp_drawing *drawing);

/* Builds a finished drawing, in pixels, and gives the pyramid the names, nodata and `crs`. Pixel
 * centres on edges go as in GDAL or, in a plain drawing with no rule, as in
 * gpyr_modeler_build_from_shapes().
 */
gpyr_status gp_drawing_build(gpyr_context *context, gp_drawing *drawing, const gpyr_shapes *frame,
                             gp_overlap rule, const char *crs, gpyr_pyramid **pyramid);

void gp_drawing_release(gp_drawing *drawing);

/* The readers. The first takes GeoJSON, labelme or COCO, and the last a GeoPackage or a Shapefile.
 */
gpyr_status gp_read_json_drawing(gpyr_context *context, const void *data, int64_t size,
                                 gp_drawing *drawing);
gpyr_status gp_read_geojson(gpyr_context *context, const cJSON *root, gp_drawing *drawing);
gpyr_status gp_read_labelme(gpyr_context *context, const cJSON *root, gp_drawing *drawing);
gpyr_status gp_read_coco(gpyr_context *context, const cJSON *root, gp_drawing *drawing);
gpyr_status gp_read_layer(gpyr_context *context, const char *path, gp_drawing *drawing);

#endif
