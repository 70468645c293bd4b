/* A level as a mesh. */
#include "io/jobs/export.h"
#include "io/mesh/write.h"

static gpyr_status write_mesh(const gp_job *job, const gp_export *what) {
    gpyr_list regions = {0};
    gpyr_status status = gp_setting_list(job, "regions", &regions);
    if (status == GPYR_OK) {
        const gpyr_mesh_options options = {.regions = regions.items,
                                           .region_count = regions.count,
                                           .world = gp_setting(job, "world") != NULL,
                                           .omit = (const gpyr_label *)what->omitted.items,
                                           .omit_count = what->omitted.count};
        const bool apart = strstr(what->path, "{label}") || strstr(what->path, "{name}");
        status =
            gp_mesh_write(job->context, what->pyramid, what->level, what->path, &options, apart);
    }
    gpyr_list_free(&regions);
    return status;
}

const gp_format gp_mesh_format = {".ply .obj .stl .glb", "level world regions labels omit",
                                  write_mesh};
