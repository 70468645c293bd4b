/* A level as a mesh. */
#include "io/jobs/export.h"

#include <gpyr/mesh.h>

static gpyr_status write_mesh(const gp_job *job, const gp_export *what) {
    gpyr_list regions = {0};
    gpyr_status status = gp_setting_list(job, "regions", &regions);
    if (status == GPYR_OK) {
        const gpyr_mesh_options options = {.regions = regions.items,
                                           .region_count = regions.count,
                                           .world = gp_setting(job, "world") != NULL};
        status =
            gpyr_pyramid_write_mesh(job->context, what->pyramid, what->level, what->path, &options);
    }
    gpyr_list_free(&regions);
    return status;
}

const gp_format gp_mesh_format = {".ply .obj", "level world regions", write_mesh};
