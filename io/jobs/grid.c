#include "io/jobs/grid.h"

#include "io/jobs/axes.h"

#include <gpyr/image_file.h>
#include <string.h>

/* By cofactors. An upright grid is divided through as GDAL does it, which rounds alike. */
static void invert(gp_grid_choice *grid) {
    const bool placed = grid->metadata.has_affine;
    double m[3][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}, (*inverse)[4] = grid->inverse;
    bool upright = true;
    for (int r = 0; placed && r < grid->dimension; r++) {
        for (int c = 0; c < grid->dimension; c++) {
            m[r][c] = grid->metadata.affine[r][c];
            upright &= r == c || m[r][c] == 0;
        }
        m[r][3] = grid->metadata.affine[r][3];
    }
    for (int r = 0; r < 3; r++) {
        const int s = (r + 1) % 3, t = (r + 2) % 3;
        double determinant = 0, shift = 0;
        for (int c = 0; c < 3; c++) {
            const int d = (c + 1) % 3, e = (c + 2) % 3;
            inverse[r][c] = upright ? r == c : m[d][s] * m[e][t] - m[d][t] * m[e][s];
            determinant += inverse[r][c] * m[c][r];
            shift -= inverse[r][c] * m[c][3];
        }
        inverse[r][3] = shift;
        for (int c = 0; c < 4; c++) {
            inverse[r][c] /= determinant;
        }
    }
}

static gpyr_status follow_raster(const gp_job *job, const gpyr_image *raster, int dimension,
                                 gp_grid_choice *grid) {
    const gpyr_layout *layout = &raster->layout;
    int axes = layout->dimension;
    while (axes > dimension && layout->shape[layout->dimension - axes] == 1) {
        axes--;
    }
    if (axes != dimension) {
        return GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                       "%s: --like needs a %dD image, and this is %dD", gp_setting(job, "like"),
                       dimension, layout->dimension);
    }
    grid->dimension = dimension;
    for (int axis = 0; axis < dimension; axis++) {
        grid->size[axis] = layout->shape[layout->dimension - 1 - axis];
    }
    gpyr_image bare = {.metadata = raster->metadata};
    gp_image_forget_values(&bare);
    grid->metadata = bare.metadata;
    grid->metadata.unnamed = false;
    grid->metadata.intent = 0;
    memset(grid->metadata.axes, 0, sizeof grid->metadata.axes);
    return gp_legend_set(job->context, &grid->legend,
                         (gp_texts){.crs = gp_legend_texts(raster->legend).crs});
}

gpyr_status gp_choose_grid(const gp_job *job, int dimension, gp_grid_choice *grid) {
    *grid = (gp_grid_choice){0};
    const char *like = gp_setting(job, "like");
    GP_TRY(gp_setting_size(job, "size", grid->size, &grid->dimension));
    if (like && grid->dimension > 0) {
        return GP_MISUSE(job, "choose --size or --like, not both");
    }
    if (grid->dimension > 0 && grid->dimension != dimension) {
        return gp_refuse_value(job, "size", dimension == 2 ? "WIDTHxHEIGHT" : "WIDTHxHEIGHTxDEPTH");
    }
    if (like) {
        gpyr_image *raster = NULL;
        GP_TRY(gpyr_image_read(job->context, like, NULL, &raster));
        const gpyr_status status = follow_raster(job, raster, dimension, grid);
        gpyr_image_free(raster);
        GP_TRY(status);
    }
    invert(grid);
    return GPYR_OK;
}

gpyr_status gp_calibrate_grid(const gp_job *job, gp_grid_choice *grid) {
    return gp_calibrate(job, grid->dimension, &grid->metadata, &grid->legend);
}

void gp_grid_choice_release(gp_grid_choice *grid) {
    gp_legend_release(grid->legend);
    grid->legend = NULL;
}

gpyr_point gp_grid_place(const gp_grid_choice *grid, gpyr_point point) {
    double at[3];
    for (int r = 0; r < 3; r++) {
        const double *row = grid->inverse[r];
        at[r] = row[3] + point.x * row[0] + point.y * row[1] + point.z * row[2];
    }
    return (gpyr_point){at[0], at[1], at[2]};
}
