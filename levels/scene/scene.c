/* A scene as the state of a pyramid: its computed levels, its labels and its checks. */
#include "levels/scene/scene.h"

#include <string.h>

enum { PIXELS_A_PIECE = 1 << 18 };

void gp_scene_detach(gp_scene *scene) {
    if (scene->mode == GP_SCENE_EDITED) {
        scene->regions = NULL;
    }
    scene->mode = GP_SCENE_SCANNED;
    scene->editor = NULL;
    scene->editor_class = NULL;
}

void gp_scene_release(gp_scene *scene) {
    if (scene->mode != GP_SCENE_SCANNED) {
        scene->editor_class->release(scene->editor);
        gp_scene_detach(scene);
    }
    gp_boundary_free(scene->frame.lattice, scene->boundary);
    gp_frame_release(&scene->frame);
    gp_free(scene->regions);
    gp_free(scene->row_start);
    gp_free(scene->runs);
    *scene = (gp_scene){0};
}

void gp_scene_free(void *state) {
    gp_scene_release(state);
    gp_free(state);
}

gpyr_status gp_scene_pyramid(gpyr_context *context, const gpyr_image *image,
                             const gp_scheme *scheme, size_t state_size, gpyr_pyramid **pyramid) {
    gp_scene *scene = gp_alloc_zeroed(context, 1, state_size);
    if (!scene) {
        return GPYR_ERROR_MEMORY;
    }
    gpyr_pyramid *made = NULL;
    gpyr_status status = gp_pyramid_start(context, scheme, scene, &made);
    if (status != GPYR_OK) {
        gp_free(scene);
        return status;
    }
    status = gp_scene_scan(context, image, scene);
    if (status == GPYR_OK) {
        status =
            gp_scene_add_level(context, made, image->layout.dimension == 3 ? "voxel" : "pixel", 0);
    }
    return gp_hand_over(status, made, pyramid);
}

gpyr_status gp_scene_add_level(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                               int64_t dart_count) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_lattice *lattice = scene->frame.lattice;
    const int index = pyramid->count;
    if (index == 1) {
        dart_count = scene->facet_count * (lattice->flags / lattice->dimension);
    }
    gp_level level = {.uniform = index ? gp_mark_of(GPYR_REMOVE, lattice->dimension - index) : 0};
    GP_TRY(gp_lattice_map(context, lattice, scene->boundary, index, dart_count, &level.map));
    return gp_pyramid_add(context, pyramid, name, level);
}

uint32_t gp_scene_region(const gp_scene *scene, int64_t pixel) {
    if (pixel == GPYR_NONE) {
        return 0;
    }
    if (scene->mode == GP_SCENE_EDITED) {
        return scene->editor_class->pixel_region(scene->editor, pixel);
    }
    const int64_t width = scene->frame.lattice->size[0];
    const int64_t row = pixel / width;
    const int64_t x = pixel % width;
    const gp_run *run = scene->runs + scene->row_start[row];
    for (int64_t count = scene->row_start[row + 1] - scene->row_start[row]; count > 1;) {
        const int64_t half = count / 2;
        run += run[half].x <= x ? half : 0;
        count -= half;
    }
    return run->region;
}

void gp_scene_row(const gp_scene *scene, int64_t row, uint32_t *regions) {
    int64_t stop = scene->frame.lattice->size[0];
    for (int64_t run = scene->row_start[row + 1] - 1; run >= scene->row_start[row]; run--) {
        const gp_run own = scene->runs[run];
        for (int64_t x = own.x; x < stop; x++) {
            regions[x] = own.region;
        }
        stop = own.x;
    }
}

int64_t gp_scene_region_count(const gpyr_pyramid *pyramid, int level) {
    (void)level;
    return gp_scene_of(pyramid)->region_count;
}

int64_t gp_scene_pixel_region(const gpyr_pyramid *pyramid, int level, int64_t pixel) {
    (void)level;
    return gp_scene_region(gp_scene_of(pyramid), pixel);
}

int64_t gp_scene_first_pixel(const gpyr_pyramid *pyramid, int level, int64_t region) {
    (void)level;
    return gp_scene_of(pyramid)->regions[region].first_pixel;
}

gpyr_label gp_scene_region_label(const gpyr_pyramid *pyramid, int level, int64_t region) {
    (void)level;
    return gp_scene_of(pyramid)->regions[region].label;
}

void gp_scene_row_regions(const gpyr_pyramid *pyramid, int level, int64_t row, uint32_t *regions) {
    (void)level;
    gp_scene_row(gp_scene_of(pyramid), row, regions);
}

int gp_scene_outline_level(const gpyr_pyramid *pyramid, int level) {
    (void)pyramid;
    return level > 0 ? level : GPYR_NONE;
}

gpyr_status gp_scene_canvas(gpyr_context *context, const gp_scene *scene, gpyr_image **image) {
    GP_TRY(gpyr_image_create(context, &scene->frame.layout, image));
    gp_image_from_frame(*image, &scene->frame);
    return GPYR_OK;
}

typedef struct painting {
    const gp_scene *scene;
    gpyr_image *image;
} painting;

static gpyr_status paint_runs(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const gp_scene *scene = ((const painting *)user)->scene;
    gpyr_image *image = ((const painting *)user)->image;
    const int64_t width = scene->frame.lattice->size[0];
    for (int64_t row = begin; row < end; row++) {
        const gp_run *last = scene->runs + scene->row_start[row + 1] - 1;
        for (const gp_run *run = scene->runs + scene->row_start[row]; run <= last; run++) {
            gp_integer_fill(image->layout.type, image->samples, row * width + run->x,
                            (run < last ? run[1].x : width) - run->x,
                            scene->regions[run->region].label);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_scene_labels(gpyr_context *context, const gp_scene *scene, gpyr_image **image) {
    if (scene->mode == GP_SCENE_EDITED) {
        return scene->editor_class->labels(context, scene->editor, image);
    }
    const int64_t width = scene->frame.lattice->size[0];
    painting job = {scene, NULL};
    GP_TRY(gp_scene_canvas(context, scene, &job.image));
    const gpyr_status status = gp_parallel(context, "drawing labels", job.image->pixels / width,
                                           gp_pieces(PIXELS_A_PIECE, width), paint_runs, &job);
    if (status == GPYR_OK) {
        *image = job.image;
    } else {
        gpyr_image_free(job.image);
    }
    return status;
}

static gpyr_status compare_facets(gpyr_context *context, const gp_scene *scene,
                                  const gp_scene *expected) {
    const gp_lattice *lattice = scene->frame.lattice;
    const uint8_t facets = (uint8_t)((GP_FACET << lattice->dimension) - 1);
    uint8_t differences = 0;
    for (int64_t pointel = 0; pointel < lattice->pointels; pointel++) {
        differences |= scene->boundary[pointel] ^ expected->boundary[pointel];
    }
    for (int64_t pointel = 0; differences & facets; pointel++) {
        if ((scene->boundary[pointel] ^ expected->boundary[pointel]) & facets) {
            return GP_FAIL(
                context, GPYR_ERROR_INVALID,
                "level 1: the borders at pointel %" PRId64 " are not those of the labels", pointel);
        }
    }
    return scene->facet_count == expected->facet_count
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_INVALID,
                         "level 1: the borders are not as long as those of the labels");
}

static gpyr_status compare_scenes(gpyr_context *context, const gp_scene *scene,
                                  const gp_scene *expected) {
    GP_TRY(compare_facets(context, scene, expected));
    const int64_t rows = scene->frame.lattice->pixels / scene->frame.lattice->size[0];
    if (scene->region_count != expected->region_count ||
        memcmp(scene->row_start, expected->row_start, (size_t)(rows + 1) * sizeof(int64_t)) != 0 ||
        memcmp(scene->runs, expected->runs, (size_t)scene->row_start[rows] * sizeof(gp_run)) != 0) {
        return GP_FAIL(context, GPYR_ERROR_INVALID, "the regions are not those of the labels");
    }
    for (int64_t region = 1; region <= scene->region_count; region++) {
        const gp_region *a = &scene->regions[region];
        const gp_region *b = &expected->regions[region];
        if (a->label != b->label || a->size != b->size || a->first_pixel != b->first_pixel) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "region %" PRId64 " does not have the label, size and first pixel that "
                           "the image gives it",
                           region);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_scene_check(gpyr_context *context, const gp_scene *scene) {
    gpyr_image *labels = NULL;
    GP_TRY(gp_scene_labels(context, scene, &labels));
    gp_scene expected = {0};
    gpyr_status status = gp_scene_scan(context, labels, &expected);
    gpyr_image_free(labels);
    if (status == GPYR_OK) {
        status = compare_scenes(context, scene, &expected);
    }
    gp_scene_release(&expected);
    return status;
}

static gpyr_status compare_drawing(gpyr_context *context, const gpyr_image *drawn,
                                   const gpyr_image *labels, int level) {
    const gpyr_type type = labels->layout.type;
    if (memcmp(drawn->samples, labels->samples, (size_t)labels->pixels * gp_type_size(type)) == 0) {
        return GPYR_OK;
    }
    int64_t pixel = 0;
    while (gp_integer_get(type, drawn->samples, pixel) ==
           gp_integer_get(type, labels->samples, pixel)) {
        pixel++;
    }
    return GP_FAIL(context, GPYR_ERROR_INVALID,
                   "level %d: its geometry does not give pixel %" PRId64 " its label", level,
                   pixel);
}

gpyr_status gp_scene_check_drawing(gpyr_context *context, const gpyr_pyramid *pyramid, int level) {
    gpyr_image *drawn = NULL;
    gpyr_image *labels = NULL;
    GP_TRY(gpyr_pyramid_draw(context, pyramid, level, &drawn));
    gpyr_status status = gp_scene_labels(context, gp_scene_of(pyramid), &labels);
    if (status == GPYR_OK) {
        status = compare_drawing(context, drawn, labels, level);
    }
    gpyr_image_free(drawn);
    gpyr_image_free(labels);
    return status;
}
