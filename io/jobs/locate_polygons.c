/* GeoJSON that names no reference system is in longitude and latitude by RFC 7946, but in practice
 * as often in pixels or in the system of its raster. So the numbers have to tell. */
#include "io/jobs/locate_polygons.h"

#include "io/vector/reproject.h"

#include <math.h>

typedef struct extent {
    double low[2], high[2];
    bool fine; /* some coordinate has more than three decimals */
} extent;

static extent extent_of(const gpyr_path *path, const gp_grid_choice *grid) {
    extent all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, false};
    for (int64_t i = 0; i < path->count; i++) {
        const gpyr_point point = grid ? gp_grid_place(grid, path->points[i]) : path->points[i];
        for (int axis = 0; axis < 2; axis++) {
            const double at = axis == 0 ? point.x : point.y;
            all.low[axis] = fmin(all.low[axis], at);
            all.high[axis] = fmax(all.high[axis], at);
            all.fine |= fabs(at * 1000 - round(at * 1000)) > 1e-6;
        }
    }
    return all;
}

static bool fits_globe(extent all) {
    return all.low[0] >= -180.001 && all.high[0] <= 360.001 && all.low[1] >= -90.001 &&
           all.high[1] <= 90.001;
}

/* The area of the grid that lies in an extent. */
static double pixels_within(extent all, const gp_grid_choice *grid) {
    double area = 1;
    for (int axis = 0; axis < 2; axis++) {
        area *= fmax(fmin(all.high[axis], (double)grid->size[axis]) - fmax(all.low[axis], 0), 0);
    }
    return area;
}

static gpyr_status require_pixels(const gp_job *job, const gp_grid_choice *grid,
                                  const gp_drawing *drawing) {
    const extent all = extent_of(&drawing->list.points, NULL);
    const double area = pixels_within(all, grid);
    const double pixels = (double)grid->size[0] * (double)grid->size[1];
    const bool degrees = fits_globe(all) && (drawing->system || drawing->maybe_degrees);
    if (drawing->list.points.count == 0 || area >= pixels / 10 || !(degrees || drawing->system)) {
        return GPYR_OK;
    }
    /* GDAL says longitude and latitude of pixels too, but those are seldom so small or fine. */
    const bool speck = area < 4 && pixels > 1000;
    const bool sure = drawing->system ? !degrees || all.fine || speck : speck;
    if (sure && !(gp_setting(job, "like") && !drawing->system)) {
        return GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                       "its coordinates %s, not pixels; give --like with a georeferenced raster",
                       degrees ? "seem to be longitude and latitude" : "are those of a map");
    }
    if (all.fine || drawing->system) {
        gp_note(job->context, "the polygons lie in a small corner of the image; if they are in "
                              "longitude and latitude, give --like with a georeferenced raster");
    }
    return GPYR_OK;
}

gpyr_status gp_locate_polygons(const gp_job *job, const gp_grid_choice *grid, gp_drawing *drawing) {
    gpyr_path *points = &drawing->list.points;
    if (drawing->in_pixels) {
        return GPYR_OK;
    }
    if (!grid->metadata.has_affine || (grid->metadata.only_spacing && drawing->system)) {
        return require_pixels(job, grid, drawing);
    }
    if (!isfinite(grid->inverse[0][0])) {
        return GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                       "the raster of --like stands upright on the world's x-y plane, where "
                       "polygons lie; for coordinates in pixels, give --size");
    }
    const char *wkt = gp_legend_texts(grid->legend).crs, *from = drawing->system;
    const bool on_map = wkt || grid->metadata.epsg > 0;
    if (!from && on_map && drawing->maybe_degrees && points->count > 0 &&
        fits_globe(extent_of(points, NULL)) && pixels_within(extent_of(points, grid), grid) == 0) {
        from = "EPSG:4326";
    }
    if (from && on_map) {
        GP_TRY(gp_reproject(job->context, from, wkt, grid->metadata.epsg, points));
    } else if (from) {
        gp_note(job->context, "the raster names no reference system, so it is taken to have that "
                              "of the polygons");
    } else if (grid->metadata.only_spacing && drawing->maybe_degrees) {
        /* Our own export in units names a local system, so this one is in pixels. */
        gp_note(job->context, "the raster has no place in the world, so the coordinates are "
                              "taken to be pixels");
        return GPYR_OK;
    }
    for (int64_t i = 0; i < points->count; i++) {
        points->points[i] = gp_grid_place(grid, points->points[i]);
    }
    return GPYR_OK;
}
