/* The whole pyramid, and the map of a level. */
#include "io/jobs/export.h"

#include <gpyr/json.h>
#include <gpyr/storage.h>

static gpyr_status save(const gp_job *job, const gp_export *what) {
    return gpyr_pyramid_save(job->context, what->pyramid, what->path);
}

static gpyr_status write_map(const gp_job *job, const gp_export *what) {
    return gpyr_map_write_json(job->context, gpyr_pyramid_map(what->pyramid, what->level), NULL,
                               what->path);
}

const gp_format gp_pyramid_format = {".h5 .hdf5 .hdf", "", save};
const gp_format gp_map_format = {".json", "level", write_map};
