/* The state of the modeler and topological schemes: a label image as regions and a boundary matrix.
 * The pixels' labels are not kept, since the regions give them back. */
#ifndef LEVELS_SCENE_SCENE_H
#define LEVELS_SCENE_SCENE_H

#include "levels/geometry/geometry.h"
#include "levels/scene/boundary.h"

#define GP_MAX_REGIONS INT64_C(4294967294)

/* Equal labels along x, from `x` up to the next run or the end of the row. */
typedef struct gp_run {
    uint32_t x, region;
} gp_run;

typedef struct gp_region {
    gpyr_label label;
    int64_t size;        /* pixels */
    int64_t first_pixel; /* its index in scan order */
    uint32_t parent;     /* in the inclusion tree; the scheme sets it */
} gp_region;

/* Who keeps the regions of a scene. */
typedef enum gp_scene_mode {
    GP_SCENE_SCANNED, /* the scene, as the scan found them */
    GP_SCENE_WATCHED, /* the same, beside an open editor that replaces the scene at each edit */
    GP_SCENE_EDITED   /* the open editor: they have gaps, only labels and sizes, and no runs */
} gp_scene_mode;

struct gpyr_editor;

/* What a scene asks of its editor; all but `release` only in GP_SCENE_EDITED. */
typedef struct gp_editor_class {
    int64_t (*region_count)(const struct gpyr_editor *editor); /* without the gaps */
    uint32_t (*pixel_region)(const struct gpyr_editor *editor, int64_t pixel);
    gpyr_status (*labels)(gpyr_context *context, const struct gpyr_editor *editor,
                          gpyr_image **image);
    void (*release)(struct gpyr_editor *editor);
} gp_editor_class;

typedef struct gp_scene {
    gp_frame frame; /* its layout has one integer channel */
    uint8_t *boundary;
    int64_t facet_count; /* GP_FACET bits in `boundary` */

    int64_t region_count;
    gp_region *regions; /* from 0, the outside, to region_count */

    /* Row r (y, or z * height + y) has the runs from row_start[r] up to row_start[r + 1]. */
    int64_t *row_start;
    gp_run *runs;

    gp_scene_mode mode;
    /* Both NULL in GP_SCENE_SCANNED. The editor belongs to the scene. */
    struct gpyr_editor *editor;
    const gp_editor_class *editor_class;
} gp_scene;

/* The one scan of an image of up to three dimensions, converted to labels if need be: sets the
 * GP_FACET bits, the runs, and the regions but for their parents. */
gpyr_status gp_scene_scan(gpyr_context *context, const gpyr_image *image, gp_scene *scene);

/* Releases what a scene holds; a scene of zeros is fine. */
void gp_scene_release(gp_scene *scene);

/* Lets go of the editor without releasing it, and of the regions if they are the editor's. */
void gp_scene_detach(gp_scene *scene);

/* Releases a state that holds nothing but a scene: a `release` hook. */
void gp_scene_free(void *state);

/* Starts a pyramid whose state is `state_size` bytes of zeros beginning with the scanned scene,
 * and gives it level 0 ("pixel" or "voxel"). The scheme's `release` must cope with zeros. */
gpyr_status gp_scene_pyramid(gpyr_context *context, const gpyr_image *image,
                             const gp_scheme *scheme, size_t state_size, gpyr_pyramid **pyramid);

/* Adds the computed level 1 or 2 of the boundary matrix. Level 1 needs no `dart_count`. */
gpyr_status gp_scene_add_level(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                               int64_t dart_count);

/* The region of a pixel, given by its index; 0 for GPYR_NONE. */
uint32_t gp_scene_region(const gp_scene *scene, int64_t pixel);

/* The regions of the pixels of a row, from the runs. */
void gp_scene_row(const gp_scene *scene, int64_t row, uint32_t *regions);

/* An image of zeros with the scene's layout and metadata, to draw labels on. */
gpyr_status gp_scene_canvas(gpyr_context *context, const gp_scene *scene, gpyr_image **image);

/* The labels, from the runs. */
gpyr_status gp_scene_labels(gpyr_context *context, const gp_scene *scene, gpyr_image **image);

/* Checks that the GP_FACET bits and the regions are those that a scan of the labels gives. */
gpyr_status gp_scene_check(gpyr_context *context, const gp_scene *scene);

/* Checks that gpyr_pyramid_draw() of a level gives the scene's labels. */
gpyr_status gp_scene_check_drawing(gpyr_context *context, const gpyr_pyramid *pyramid, int level);

/* For gp_geometry. */
int64_t gp_scene_region_count(const gpyr_pyramid *pyramid, int level);
int64_t gp_scene_pixel_region(const gpyr_pyramid *pyramid, int level, int64_t pixel);
int64_t gp_scene_first_pixel(const gpyr_pyramid *pyramid, int level, int64_t region);
gpyr_label gp_scene_region_label(const gpyr_pyramid *pyramid, int level, int64_t region);
void gp_scene_row_regions(const gpyr_pyramid *pyramid, int level, int64_t row, uint32_t *regions);
bool gp_scene_dart_regions(const gpyr_pyramid *pyramid, int level, gpyr_dart begin, gpyr_dart end,
                           uint32_t *regions);
int gp_scene_outline_level(const gpyr_pyramid *pyramid, int level);

/* The part of a gp_geometry that is the same wherever every level has the scene's regions. */
#define GP_SCENE_GEOMETRY                                                                          \
    .region_count = gp_scene_region_count, .pixel_region = gp_scene_pixel_region,                  \
    .first_pixel = gp_scene_first_pixel, .label = gp_scene_region_label,                           \
    .row_regions = gp_scene_row_regions, .dart_regions = gp_scene_dart_regions,                    \
    .outline_level = gp_scene_outline_level

static inline gp_scene *gp_scene_of(const gpyr_pyramid *pyramid) {
    return pyramid->state;
}

#endif
