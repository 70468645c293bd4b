/* gpyr apply. */
#include "command.h"

#include <gpyr/json.h>
#include <gpyr/storage.h>

typedef struct work {
    gpyr_map *map, *result;
    gpyr_kernel *kernel;
    gpyr_list origin;
} work;

static gpyr_status apply(invocation *call, work *job) {
    const char *path = NULL;
    TRY(option_output(call, &path));
    TRY(gpyr_map_read_json(call->context, call->operands[0], &job->map));
    TRY(gpyr_kernel_read_json(call->context, call->operands[1], job->map, &job->kernel));
    TRY(gpyr_kernel_apply(call->context, job->kernel, &job->result, &job->origin));
    return gpyr_map_write_json(call->context, job->result, &job->origin, path);
}

static gpyr_status push(invocation *call, gpyr_pyramid *pyramid) {
    const char *name = option_text(call, "name");
    const gpyr_map *top = gpyr_pyramid_map(pyramid, gpyr_pyramid_level_count(pyramid) - 1);
    gpyr_kernel *kernel = NULL;
    TRY(gpyr_kernel_read_json(call->context, call->operands[1], top, &kernel));
    const gpyr_status status =
        gpyr_pyramid_push(call->context, pyramid, kernel, name ? name : "applied");
    gpyr_kernel_free(kernel);
    TRY(blame_file(call->context, call->operands[0], status));
    TRY(gpyr_export(call->context, pyramid, option_text(call, "output"), NULL));
    return print_info(call, pyramid);
}

static gpyr_status run(invocation *call) {
    if (gpyr_file_is_hdf5(call->operands[0])) {
        const char *path = NULL;
        TRY(option_output(call, &path));
        TRY(gpyr_export_check(call->context, path, NULL));
        return with_pyramid(call, push);
    }
    if (option_text(call, "name") || option_text(call, "json")) {
        return MISUSE(call, "--name and --json only go with a pyramid");
    }
    work job = {0};
    const gpyr_status status = apply(call, &job);
    gpyr_list_free(&job.origin);
    gpyr_map_free(job.result);
    gpyr_kernel_free(job.kernel);
    gpyr_map_free(job.map);
    return status;
}

static const gpyr_option options[] = {
    {"output", "OUT",
     "the map to write; for a pyramid, OUT.h5 or any file that 'gpyr export' writes"},
    {"name", "NAME", "of a pyramid's new level; \"applied\" by default"},
    {"json", NULL, "describe the pyramid as JSON"},
    TRUSTED_OPTION,
    {0}};

const command apply_command = {
    .name = "apply",
    .usage = "MAP.json|FILE.h5 KERNEL.json -o OUT",
    .summary = "remove and contract cells of a map, all at once",
    .details = "Applies Damiand and Lienhardt's Definition 5. MAP is {\"dimension\": n, \"alpha\": "
               "[[...], ...]}, with darts from 0 and a free dart its own image. KERNEL is "
               "{\"remove\": [{\"dimension\": i, \"dart\": d}], \"contract\": [...]}; its cells "
               "must be disjoint and of degree two. OUT is a MAP of the survivors in their old "
               "order, with their old ids as \"origin\". For a pyramid of any scheme, KERNEL names "
               "darts of the top level; the result is added as a new level, and what 'gpyr info' "
               "prints is printed.",
    .example = "gpyr apply map.json kernel.json -o result.json",
    .operands = 2,
    .options = options,
    .run = run};
