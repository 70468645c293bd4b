/* gpyr info and gpyr check, and how every command opens a pyramid. */
#include "command.h"

#include <string.h>

gpyr_load_options option_trusted(const invocation *call) {
    return (gpyr_load_options){.trusted = option_text(call, "trusted") != NULL};
}

gpyr_status with_pyramid(invocation *call,
                         gpyr_status (*work)(invocation *call, gpyr_pyramid *pyramid)) {
    gpyr_pyramid *pyramid = NULL;
    const gpyr_load_options loading = option_trusted(call);
    TRY(gpyr_pyramid_load(call->context, call->operands[0], &loading, &pyramid));
    const gpyr_status status = work(call, pyramid);
    gpyr_pyramid_free(pyramid);
    return status;
}

gpyr_status option_level(invocation *call, const gpyr_pyramid *pyramid, int *level) {
    const char *text = option_text(call, "level");
    return text ? blame_file(call->context, call->operands[0],
                             gpyr_pyramid_choose_level(call->context, pyramid, text, level))
                : GPYR_OK;
}

/* A modeler made from polygons has those as the regions of its upper levels. Levels above its
 * own four were pushed, and have regions that the user made. */
static int region_level_of(const char *scheme, int level_count) {
    const int top = level_count - 1;
    return strcmp(scheme, "modeler") == 0 && top > 1 && top < 4 ? 1 : top;
}

int region_level(const gpyr_pyramid *pyramid) {
    return region_level_of(gpyr_pyramid_scheme(pyramid), gpyr_pyramid_level_count(pyramid));
}

static int64_t regions_of(const gpyr_info *info) {
    return info->levels[region_level_of(info->scheme, info->level_count)].regions;
}

static void print_json_regions(int64_t regions) {
    if (regions != GPYR_NONE) {
        printf("\"regions\": %" PRId64, regions);
    } else {
        printf("\"regions\": null");
    }
}

static gpyr_status print_json(gpyr_context *context, const gpyr_info *info) {
    const int n = info->dimension;
    printf("{\"scheme\": \"%s\", \"dimension\": %d, \"shape\": %s", info->scheme, n,
           info->layout ? "[" : "null, ");
    if (info->layout) {
        print_numbers(info->layout->shape, n, ", ");
        printf("], ");
    }
    print_json_regions(regions_of(info));
    printf(", \"levels\": [");
    for (int index = 0; index < info->level_count; index++) {
        const gpyr_level_info *level = &info->levels[index];
        printf("%s\n  {\"name\": ", index > 0 ? "," : "");
        TRY(print_json_text(context, level->name));
        printf(", \"darts\": %" PRId64 ", \"cells\": [", level->darts);
        print_numbers(level->cells, n + 1, ", ");
        printf("], ");
        print_json_regions(level->regions);
        TRY(print_json_attributes(context, level));
        printf("}");
    }
    printf("\n]");
    TRY(print_json_calibration(context, info));
    printf("}\n");
    return GPYR_OK;
}

static void print_heading(const gpyr_info *info) {
    static const char *const cells[] = {"vertices", "edges",   "faces",   "volumes", "4-cells",
                                        "5-cells",  "6-cells", "7-cells", "8-cells"};
    const int n = info->dimension;
    printf("%s pyramid, %dD", info->scheme, n);
    if (info->layout) {
        const int64_t regions = regions_of(info);
        printf(", shape (");
        print_numbers(info->layout->shape, n, ", ");
        putchar(')');
        if (regions != GPYR_NONE) {
            printf(", %" PRId64 " region%s", regions, regions == 1 ? "" : "s");
        }
    }
    putchar('\n');
    print_calibration(info);
    printf("\nlevel %12s", "darts");
    for (int i = 0; i <= n; i++) {
        printf(" %10s", cells[i]);
    }
    printf("%s  name\n", info->layout ? "   regions" : "");
}

static void print_table(const gpyr_info *info) {
    print_heading(info);
    for (int index = 0; index < info->level_count; index++) {
        const gpyr_level_info *level = &info->levels[index];
        printf("%5d %12" PRId64, index, level->darts);
        for (int i = 0; i <= info->dimension; i++) {
            printf(" %10" PRId64, level->cells[i]);
        }
        if (level->regions != GPYR_NONE) {
            printf(" %9" PRId64, level->regions);
        } else if (info->layout) {
            printf(" %9s", "-");
        }
        printf("  ");
        print_text(stdout, level->name);
        putchar('\n');
    }
}

/* Takes the summary over. */
static gpyr_status print_summary(invocation *call, gpyr_info *info) {
    gpyr_status status = GPYR_OK;
    clear_progress();
    if (option_text(call, "json")) {
        status = print_json(call->context, info);
    } else {
        print_table(info);
        print_attributes(info);
    }
    gpyr_info_free(info);
    return status;
}

gpyr_status print_info(invocation *call, const gpyr_pyramid *pyramid) {
    gpyr_info *info = NULL;
    TRY(gpyr_info_create(call->context, pyramid, &info));
    return print_summary(call, info);
}

static gpyr_status run_info(invocation *call) {
    const gpyr_load_options loading = option_trusted(call);
    gpyr_info *info = NULL;
    TRY(gpyr_info_load(call->context, call->operands[0], &loading, &info));
    return print_summary(call, info);
}

static gpyr_status verify(invocation *call, gpyr_pyramid *pyramid) {
    return blame_file(call->context, call->operands[0], gpyr_pyramid_check(call->context, pyramid));
}

static gpyr_status run_check(invocation *call) {
    const gpyr_status status = with_pyramid(call, verify);
    clear_progress();
    if (!option_text(call, "json")) {
        if (status == GPYR_OK) {
            print_text(stdout, call->operands[0]);
            printf(": valid\n");
        }
    } else if (status == GPYR_OK) {
        printf("{\"valid\": true}\n");
    } else if (status == GPYR_ERROR_INVALID || status == GPYR_ERROR_FORMAT) {
        printf("{\"valid\": false, \"error\": ");
        TRY(print_json_text(call->context, gpyr_context_message(call->context)));
        printf("}\n");
    }
    return status;
}

static const gpyr_option info_options[] = {{"json", NULL, "print JSON"}, TRUSTED_OPTION, {0}};
static const gpyr_option check_options[] = {{"json", NULL, "print JSON"}, {0}};

const command info_command = {.name = "info",
                              .usage = "FILE.h5",
                              .summary = "describe a saved pyramid",
                              .details = "Prints a pyramid's scheme, its shape (slowest axis "
                                         "first), its regions and its calibration, and the "
                                         "darts and cells of each level. It reads only the summary "
                                         "that the file holds; 'gpyr check' verifies the rest.",
                              .example = "gpyr info labels.h5 --json",
                              .operands = 1,
                              .options = info_options,
                              .run = run_info};

const command check_command = {
    .name = "check",
    .usage = "FILE.h5",
    .summary = "verify a saved pyramid",
    .details = "Checks that every level is a G-map, that the links and the summary agree, that "
               "each step is the "
               "removal and contraction of its kernel, and that the geometry gives the labels "
               "back. Names the first fault and exits with status 1 if there is one.",
    .example = "gpyr check labels.h5",
    .operands = 1,
    .options = check_options,
    .run = run_check};
