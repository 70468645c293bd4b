/* gpyr info and gpyr check, and how every command opens a pyramid. */
#include "command.h"

#include <gpyr/storage.h>

#include <stdlib.h>
#include <string.h>

gpyr_status with_pyramid(invocation *call,
                         gpyr_status (*work)(invocation *call, gpyr_pyramid *pyramid)) {
    gpyr_pyramid *pyramid = NULL;
    TRY(gpyr_pyramid_load(call->context, call->operands[0], NULL, &pyramid));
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
int region_level(const gpyr_pyramid *pyramid) {
    const int top = gpyr_pyramid_level_count(pyramid) - 1;
    return strcmp(gpyr_pyramid_scheme(pyramid), "modeler") == 0 && top > 1 && top < 4 ? 1 : top;
}

typedef int64_t cell_counts[GPYR_MAX_DIMENSION + 1];

static void print_json_regions(const gpyr_pyramid *pyramid, int level) {
    if (gpyr_pyramid_region_count(pyramid, level) != GPYR_NONE) {
        printf("\"regions\": %" PRId64, gpyr_pyramid_region_count(pyramid, level));
    } else {
        printf("\"regions\": null");
    }
}

static gpyr_status print_json(gpyr_context *context, const gpyr_pyramid *pyramid,
                              cell_counts *cells) {
    const int n = gpyr_pyramid_dimension(pyramid);
    const gpyr_layout *layout = gpyr_pyramid_layout(pyramid);
    printf("{\"scheme\": \"%s\", \"dimension\": %d, \"shape\": %s", gpyr_pyramid_scheme(pyramid), n,
           layout ? "[" : "null, ");
    if (layout) {
        print_numbers(layout->shape, n, ", ");
        printf("], ");
    }
    print_json_regions(pyramid, region_level(pyramid));
    printf(", \"levels\": [");
    for (int level = 0; level < gpyr_pyramid_level_count(pyramid); level++) {
        printf("%s\n  {\"name\": ", level > 0 ? "," : "");
        TRY(print_json_text(context, gpyr_pyramid_level_name(pyramid, level)));
        printf(", \"darts\": %" PRId64 ", \"cells\": [",
               gpyr_map_dart_count(gpyr_pyramid_map(pyramid, level)));
        print_numbers(cells[level], n + 1, ", ");
        printf("], ");
        print_json_regions(pyramid, level);
        TRY(print_json_attributes(context, gpyr_pyramid_map(pyramid, level)));
        printf("}");
    }
    printf("\n]");
    TRY(print_json_calibration(context, pyramid));
    printf("}\n");
    return GPYR_OK;
}

static void print_heading(const gpyr_pyramid *pyramid) {
    static const char *const cells[] = {"vertices", "edges",   "faces",   "volumes", "4-cells",
                                        "5-cells",  "6-cells", "7-cells", "8-cells"};
    const int n = gpyr_pyramid_dimension(pyramid);
    const gpyr_layout *layout = gpyr_pyramid_layout(pyramid);
    printf("%s pyramid, %dD", gpyr_pyramid_scheme(pyramid), n);
    if (layout) {
        const int64_t regions = gpyr_pyramid_region_count(pyramid, region_level(pyramid));
        printf(", shape (");
        print_numbers(layout->shape, n, ", ");
        putchar(')');
        if (regions != GPYR_NONE) {
            printf(", %" PRId64 " region%s", regions, regions == 1 ? "" : "s");
        }
    }
    putchar('\n');
    print_calibration(pyramid);
    printf("\nlevel %12s", "darts");
    for (int i = 0; i <= n; i++) {
        printf(" %10s", cells[i]);
    }
    printf("%s  name\n", layout ? "   regions" : "");
}

static void print_table(const gpyr_pyramid *pyramid, cell_counts *cells) {
    print_heading(pyramid);
    for (int level = 0; level < gpyr_pyramid_level_count(pyramid); level++) {
        printf("%5d %12" PRId64, level, gpyr_map_dart_count(gpyr_pyramid_map(pyramid, level)));
        for (int i = 0; i <= gpyr_pyramid_dimension(pyramid); i++) {
            printf(" %10" PRId64, cells[level][i]);
        }
        if (gpyr_pyramid_region_count(pyramid, level) != GPYR_NONE) {
            printf(" %9" PRId64, gpyr_pyramid_region_count(pyramid, level));
        } else if (gpyr_pyramid_layout(pyramid)) {
            printf(" %9s", "-");
        }
        printf("  ");
        print_text(stdout, gpyr_pyramid_level_name(pyramid, level));
        putchar('\n');
    }
}

gpyr_status print_info(invocation *call, const gpyr_pyramid *pyramid) {
    const int levels = gpyr_pyramid_level_count(pyramid);
    cell_counts *cells = calloc((size_t)levels, sizeof *cells);
    if (!cells) {
        return gpyr_context_fail(call->context, GPYR_ERROR_MEMORY, NULL);
    }
    gpyr_status status = GPYR_OK;
    for (int level = 0; level < levels && status == GPYR_OK; level++) {
        status = gpyr_pyramid_count_cells(call->context, pyramid, level, cells[level]);
    }
    clear_progress();
    if (status == GPYR_OK && option_text(call, "json")) {
        status = print_json(call->context, pyramid, cells);
    } else if (status == GPYR_OK) {
        print_table(pyramid, cells);
        print_attributes(pyramid);
    }
    free(cells);
    return status;
}

static gpyr_status describe(invocation *call, gpyr_pyramid *pyramid) {
    return print_info(call, pyramid);
}

static gpyr_status run_info(invocation *call) {
    return with_pyramid(call, describe);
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

static const gpyr_option options[] = {{"json", NULL, "print JSON"}, {0}};

const command info_command = {.name = "info",
                              .usage = "FILE.h5",
                              .summary = "describe a saved pyramid",
                              .details = "Prints a pyramid's scheme, its shape (slowest axis "
                                         "first), its regions and its calibration, and the "
                                         "darts and cells of each level.",
                              .example = "gpyr info labels.h5 --json",
                              .operands = 1,
                              .options = options,
                              .run = run_info};

const command check_command = {
    .name = "check",
    .usage = "FILE.h5",
    .summary = "verify a saved pyramid",
    .details = "Checks that every level is a G-map, that the links agree, that each step is the "
               "removal and contraction of its kernel, and that the geometry gives the labels "
               "back. Names the first fault and exits with status 1 if there is one.",
    .example = "gpyr check labels.h5",
    .operands = 1,
    .options = options,
    .run = run_check};
