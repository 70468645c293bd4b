/* gpyr regions. */
#include "command.h"

#include <gpyr/hierarchy.h>
#include <gpyr/tables.h>

static gpyr_status list_regions(invocation *call, gpyr_pyramid *pyramid) {
    const gpyr_table_format format = option_text(call, "json")  ? GPYR_TABLE_JSON
                                     : option_text(call, "csv") ? GPYR_TABLE_CSV
                                                                : GPYR_TABLE_TEXT;
    const gpyr_table_options chosen = {.labels = option_text(call, "labels"),
                                       .omit = option_text(call, "omit"),
                                       .by_label = option_text(call, "by-label") != NULL,
                                       .top_outlines = !option_text(call, "level")};
    int level = region_level(pyramid);
    gpyr_table *table = NULL;
    TRY(option_level(call, pyramid, &level));
    TRY(blame_file(call->context, call->operands[0],
                   gpyr_table_of_regions(call->context, pyramid, level, &chosen, &table)));
    clear_progress();
    const gpyr_status status = gpyr_table_print(call->context, table, format, stdout);
    gpyr_table_free(table);
    return status;
}

static gpyr_status list_cut(invocation *call, gpyr_pyramid *pyramid) {
    int64_t regions = 0;
    gpyr_pyramid *cut = NULL;
    TRY(option_count(call, "cut", 1, INT64_MAX, &regions));
    TRY(blame_file(call->context, call->operands[0],
                   gpyr_irregular_cut(call->context, pyramid, regions, &cut)));
    const gpyr_status status = list_regions(call, cut);
    gpyr_pyramid_free(cut);
    return status;
}

static gpyr_status run(invocation *call) {
    if (option_text(call, "json") && option_text(call, "csv")) {
        return MISUSE(call, "choose --json or --csv, not both");
    }
    if (option_text(call, "cut") && option_text(call, "level")) {
        return MISUSE(call, "give --level or --cut, not both");
    }
    return with_pyramid(call, option_text(call, "cut") ? list_cut : list_regions);
}

static const gpyr_option options[] = {
    {"level", "NAME|INDEX",
     "the level whose regions and outlines are measured; by default the top, or the border level "
     "of a modeler that was built from polygons"},
    {"cut", "N", "in place of a level: an irregular pyramid at exactly N regions"},
    {"by-label", NULL, "a row for each label, with its regions added up"},
    {"labels", "LABEL,...", "only the regions of these labels, given by number or by name"},
    {"omit", "LABEL,...", "leave out the regions of these labels"},
    {"json", NULL, "print JSON"},
    {"csv", NULL, "print CSV, with spaces between the items of a list"},
    TRUSTED_OPTION,
    {0}};

const command regions_command = {
    .name = "regions",
    .usage = "FILE.h5",
    .summary = "list the regions, their nesting and their neighbours",
    .details = "Prints a row for each region: its label, its size in pixels, its parent and "
               "children, its perimeter or surface area, its box as start:stop on each axis, "
               "slowest first, and each separate contact with a neighbour, with its size. In 3D "
               "also its tunnels, its cavities, and in JSON and CSV the Euler characteristic of "
               "each of its surfaces. A calibrated image has areas or volumes in its units too. "
               "Region 0, the outside, has no row but may be a parent or a neighbour.",
    .example = "gpyr regions labels.h5 --csv > regions.csv",
    .operands = 1,
    .options = options,
    .run = run};
