/* gpyr apply. */
#include "command.h"

#include <gpyr/json.h>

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

static gpyr_status run(invocation *call) {
    work job = {0};
    const gpyr_status status = apply(call, &job);
    gpyr_list_free(&job.origin);
    gpyr_map_free(job.result);
    gpyr_kernel_free(job.kernel);
    gpyr_map_free(job.map);
    return status;
}

static const gpyr_option options[] = {{"output", "OUT.json", "the map to write"}, {0}};

const command apply_command = {
    .name = "apply",
    .usage = "MAP.json KERNEL.json -o OUT.json",
    .summary = "remove and contract cells of a map, all at once",
    .details = "Applies Damiand and Lienhardt's Definition 5. MAP is {\"dimension\": n, \"alpha\": "
               "[[...], ...]}, with darts from 0 and a free dart its own image. KERNEL is "
               "{\"remove\": [{\"dimension\": i, \"dart\": d}], \"contract\": [...]}; its cells "
               "must be disjoint and of degree two. OUT is a MAP of the survivors in their old "
               "order, with their old ids as \"origin\".",
    .example = "gpyr apply map.json kernel.json -o result.json",
    .operands = 2,
    .options = options,
    .run = run};
