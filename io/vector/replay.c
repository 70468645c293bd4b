/* A stage of a modeler's way down as a picture. */
#include "gmap/map.h"

#include <gpyr/svg.h>

gpyr_status gpyr_replay_write_svg(gpyr_context *context, const gpyr_replay *replay,
                                  gpyr_replay_step step, const char *path,
                                  const gpyr_map_svg_options *options) {
    const gpyr_replay_stage *stage = gpyr_replay_get(replay, step);
    if (!stage) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the way down has no step %d", (int)step);
    }
    gpyr_placement *placements = gp_alloc(context, stage->map->count, sizeof *placements);
    if (!placements) {
        return GPYR_ERROR_MEMORY;
    }
    for (gpyr_dart dart = 0; dart < stage->map->count; dart++) {
        const gpyr_point at = stage->vertices[dart], towards = stage->tangents[dart];
        placements[dart] = (gpyr_placement){at.x, at.y, towards.x, towards.y};
    }
    gpyr_map_svg_options chosen = options ? *options : (gpyr_map_svg_options){0};
    chosen.kernel = chosen.kernel ? chosen.kernel : stage->kernel;
    chosen.title = chosen.title ? chosen.title : stage->name;
    const gpyr_status status = gpyr_map_write_svg(context, stage->map, placements, path, &chosen);
    gp_free(placements);
    return status;
}
