/* gpyr regions. */
#include "command.h"

#include <gpyr/regions.h>

typedef struct row {
    int64_t number;
    const gpyr_region *region;
    char label[24];
    int dimension;
} row;

/* Contacts come by neighbour, so equal ones are side by side. */
static void print_neighbors(const gpyr_region *region, const char *separator) {
    for (int64_t k = 0; k < region->contact_count; k++) {
        if (k == 0 || region->contacts[k].neighbor != region->contacts[k - 1].neighbor) {
            printf("%s%" PRId64, k > 0 ? separator : "", region->contacts[k].neighbor);
        }
    }
}

static void print_contacts(const gpyr_region *region) {
    for (int64_t k = 0; k < region->contact_count; k++) {
        printf("%s%" PRId64 ":%" PRId64, k > 0 ? " " : "", region->contacts[k].neighbor,
               region->contacts[k].size);
    }
}

static void print_json_array(const char *key, const int64_t *numbers, int64_t count) {
    printf(", \"%s\": [", key);
    print_numbers(numbers, count, ", ");
    printf("]");
}

static void print_json(const row *each) {
    const gpyr_region *region = each->region;
    printf("%s  {\"region\": %" PRId64 ", \"label\": %s, \"size\": %" PRId64
           ", \"parent\": %" PRId64 ", \"neighbors\": [",
           each->number > 1 ? ",\n" : "[\n", each->number, each->label, region->size,
           region->parent);
    print_neighbors(region, ", ");
    printf("]");
    print_json_array("children", region->children, region->child_count);
    print_json_array("start", region->start, each->dimension);
    print_json_array("stop", region->stop, each->dimension);
    printf(", \"contacts\": [");
    for (int64_t k = 0; k < region->contact_count; k++) {
        printf("%s{\"neighbor\": %" PRId64 ", \"size\": %" PRId64 "}", k > 0 ? ", " : "",
               region->contacts[k].neighbor, region->contacts[k].size);
    }
    printf("], \"cavities\": %" PRId64, region->cavities);
    if (each->dimension == 3) {
        printf(", \"tunnels\": %" PRId64, region->tunnels);
        print_json_array("surfaces", region->surfaces, region->surface_count);
    }
    printf("}");
}

static void print_csv(const row *each) {
    const gpyr_region *region = each->region;
    if (each->number == 1) {
        printf("region,label,size,parent,neighbors,children,start,stop,contacts,cavities%s\n",
               each->dimension == 3 ? ",tunnels,surfaces" : "");
    }
    printf("%" PRId64 ",%s,%" PRId64 ",%" PRId64 ",", each->number, each->label, region->size,
           region->parent);
    print_neighbors(region, " ");
    putchar(',');
    print_numbers(region->children, region->child_count, " ");
    putchar(',');
    print_numbers(region->start, each->dimension, " ");
    putchar(',');
    print_numbers(region->stop, each->dimension, " ");
    putchar(',');
    print_contacts(region);
    printf(",%" PRId64, region->cavities);
    if (each->dimension == 3) {
        printf(",%" PRId64 ",", region->tunnels);
        print_numbers(region->surfaces, region->surface_count, " ");
    }
    putchar('\n');
}

static void print_line(const row *each) {
    const gpyr_region *region = each->region;
    const int box_width = 10 * each->dimension;
    if (each->number == 1) {
        printf("%7s %10s %10s %7s %8s %8s%s  %-*s %s\n", "region", "label", "size", "parent",
               "children", each->dimension == 2 ? "holes" : "cavities",
               each->dimension == 3 ? " tunnels" : "", box_width, "box", "neighbor:contact ...");
    }
    printf("%7" PRId64 " %10s %10" PRId64 " %7" PRId64 " %8" PRId64 " %8" PRId64, each->number,
           each->label, region->size, region->parent, region->child_count, region->cavities);
    if (each->dimension == 3) {
        printf(" %7" PRId64, region->tunnels);
    }
    int used = printf("  ") - 2;
    for (int axis = 0; axis < each->dimension; axis++) {
        used += printf("%s%" PRId64 ":%" PRId64, axis > 0 ? ", " : "", region->start[axis],
                       region->stop[axis]);
    }
    printf("%*s ", used < box_width ? box_width - used : 0, "");
    print_contacts(region);
    putchar('\n');
}

static gpyr_status list_regions(invocation *call, gpyr_pyramid *pyramid) {
    const bool json = option_text(call, "json");
    void (*print)(const row *) = option_text(call, "csv") ? print_csv : print_line;
    int level = region_level(pyramid);
    gpyr_regions *regions = NULL;
    TRY(option_level(call, pyramid, &level));
    TRY(blame_file(call->context, call->operands[0],
                   gpyr_regions_create(call->context, pyramid, level, &regions)));
    clear_progress();
    row each = {.dimension = gpyr_pyramid_dimension(pyramid)};
    for (each.number = 1; each.number <= gpyr_regions_count(regions); each.number++) {
        each.region = gpyr_regions_get(regions, each.number);
        const gpyr_label label = each.region->label;
        const bool negative = gpyr_regions_has_signed_labels(regions) && label > INT64_MAX;
        (void)snprintf(each.label, sizeof each.label, "%s%" PRIu64, negative ? "-" : "",
                       negative ? 0 - label : label);
        (json ? print_json : print)(&each);
    }
    (void)fputs(json ? "\n]\n" : "", stdout);
    gpyr_regions_free(regions);
    return GPYR_OK;
}

static gpyr_status run(invocation *call) {
    if (option_text(call, "json") && option_text(call, "csv")) {
        return MISUSE(call, "choose --json or --csv, not both");
    }
    return with_pyramid(call, list_regions);
}

static const gpyr_option options[] = {
    {"level", "NAME|INDEX",
     "the level, where levels differ in their regions; by default the top, "
     "or the border level of a modeler"},
    {"json", NULL, "print JSON"},
    {"csv", NULL, "print CSV, with spaces between the items of a list"},
    {0}};

const command regions_command = {
    .name = "regions",
    .usage = "FILE.h5",
    .summary = "list the regions, their nesting and their neighbours",
    .details = "Prints a row for each region: its label, its size in pixels, its parent and "
               "children, its box as start:stop on each axis, slowest first, and each separate "
               "contact with a neighbour, with its length or area. In 3D also its tunnels, its "
               "cavities, and in JSON and CSV the Euler characteristic of each of its surfaces. "
               "Region 0, the outside, has no row but may be a parent or a neighbour.",
    .example = "gpyr regions labels.h5 --csv > regions.csv",
    .operands = 1,
    .options = options,
    .run = run};
