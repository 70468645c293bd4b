/* A mesh as input: the base of a custom pyramid or, on a grid, an image of what it encloses. */
#include "io/jobs/build.h"
#include "io/jobs/grid.h"
#include "io/mesh/read.h"
#include "levels/image/calibration.h"
#include "levels/mesh/voxels.h"

#include <gpyr/mesh.h>
#include <string.h>

static bool recognises(const gp_job *job, const gpyr_source *source) {
    (void)job;
    return gpyr_file_is_mesh(source->path);
}

static gpyr_status build_map(const gp_job *job, const gpyr_source *source, gpyr_pyramid **pyramid) {
    const char *place = "--size or --like, if the input is a mesh";
    GP_TRY(gp_refuse_group(job, &gp_scheme_options, place));
    GP_TRY(gp_refuse_group(job, &gp_irregular_options, place));
    GP_TRY(gp_refuse_settings(job, "overlap", place));
    if (source->rule || source->cost || source->start || source->boundary) {
        return GP_MISUSE(job, "a rule only goes with %s", place);
    }
    gpyr_map *map = NULL;
    GP_TRY(gpyr_map_read_mesh(job->context, source->path, &map));
    const gpyr_status status = gpyr_pyramid_create(job->context, map, pyramid);
    if (status != GPYR_OK) {
        gpyr_map_free(map);
    }
    return status;
}

/* A mesh is in the grid's world unless it says otherwise. RAS and LPS differ in the signs of x and
 * y. */
static gpyr_status place(const gp_job *job, const gp_mesh_file *file, const gp_metadata *grid,
                         double affine[3][4], gp_voxel_grid *voxels) {
    const gp_mesh_space space = file->space;
    const double metres = gp_unit_metres(grid->unit);
    const double scale = metres > 0 && file->metres > 0 ? metres / file->metres : 1;
    if (!grid->has_affine && space >= GP_SPACE_WORLD) {
        return GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                       "its coordinates are those of the world, not voxels; give --like with an "
                       "image that has a spacing or an affine");
    }
    if (grid->has_affine && space != GP_SPACE_VOXEL) {
        const bool turned =
            space >= GP_SPACE_RAS && !strcmp(grid->space, space == GP_SPACE_RAS ? "LPS" : "RAS");
        for (int k = 0; k < 12; k++) {
            affine[k / 4][k % 4] = grid->affine[k / 4][k % 4] * (turned && k < 8 ? -scale : scale);
        }
        voxels->affine = (const double *)affine;
    }
    return GPYR_OK;
}

static bool is_blank(const gpyr_image *image) {
    for (int64_t voxel = 0; voxel < image->pixels; voxel++) {
        if (gp_integer_get(image->layout.type, image->samples, voxel) != 0) {
            return false;
        }
    }
    return true;
}

/* Whether a mesh in voxel coordinates reaches the centres of voxels that the grid lacks. */
static bool overhangs(const gpyr_mesh *mesh, const gp_voxel_grid *grid) {
    for (int64_t k = 0; k < 3 * mesh->point_count; k++) {
        const double at = mesh->points[k / 3][k % 3];
        if (at < -0.5 || at > (double)grid->size[k % 3] + 0.5) {
            return true;
        }
    }
    return false;
}

static void note_misfit(const gp_job *job, const char *path, const gpyr_mesh *mesh,
                        const gp_voxel_grid *grid, const gpyr_image *image) {
    const bool blank = is_blank(image);
    /* With --like, to take a part of the world is ordinary. */
    if (blank || (!grid->affine && overhangs(mesh, grid))) {
        gp_note(job->context, "%s %s; its coordinates were taken as %s", path,
                blank ? "gives only zeros" : "is cut off at the edge of the grid",
                grid->affine ? "those of the world of --like"
                             : "voxels, from (0, 0, 0) to the grid's size");
    }
}

static gpyr_status voxelise(const gp_job *job, const char *path, const gp_grid_choice *grid,
                            gp_mesh_file *file, gpyr_image **image) {
    static const char *const winners[] = {"first", "last", "smallest", NULL};
    int winner = -1;
    GP_TRY(gp_setting_choice(job, "overlap", winners, &winner));
    GP_TRY(gp_mesh_read(job->context, path, file));
    if (file->mesh.solids) {
        return GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                       "voxels are made from surfaces, and this has volumes; 'gpyr build' with "
                       "-o border.ply writes their border");
    }
    double affine[3][4];
    gp_voxel_grid voxels = {.winner = (gp_winner)(GP_FIRST_WINS + winner)};
    memcpy(voxels.size, grid->size, sizeof voxels.size);
    GP_TRY(place(job, file, &grid->metadata, affine, &voxels));
    GP_TRY(gp_mesh_voxelise(job->context, &file->mesh, &voxels, image));
    gp_image_inherit(*image, &(gpyr_image){.metadata = grid->metadata, .legend = grid->legend});
    note_misfit(job, path, &file->mesh, &voxels, *image);
    return GPYR_OK;
}

static gpyr_status build(const gp_job *job, const gpyr_source *source, gpyr_pyramid **pyramid) {
    if (!gp_setting(job, "size") && !gp_setting(job, "like")) {
        return build_map(job, source, pyramid);
    }
    gp_grid_choice grid = {0};
    gp_mesh_file file = {0};
    gpyr_image *image = NULL;
    gpyr_status status = gp_choose_grid(job, 3, &grid);
    if (status == GPYR_OK) {
        status = voxelise(job, source->path, &grid, &file, &image);
        if (status != GPYR_OK && status != GPYR_ERROR_USAGE) {
            gp_blame(job->context, "%s", source->path);
        }
    }
    gp_mesh_release(&file.mesh);
    gp_grid_choice_release(&grid);
    if (status == GPYR_OK) {
        status = gp_build_scheme(job, source, image, pyramid);
    }
    gpyr_image_free(image);
    return status;
}

const gp_input gp_mesh_input = {"a mesh", "size like overlap", recognises, build};
