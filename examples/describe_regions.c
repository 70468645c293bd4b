/* Builds the topological map of a small image, then prints its edges and its regions. */
#include <gpyr/regions.h>
#include <gpyr/topological.h>

#include <inttypes.h>
#include <stdio.h>

static gpyr_status print_edges(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, 3);
    gpyr_list edges = {0};
    gpyr_path path = {0};
    gpyr_status status = gpyr_map_cells(context, map, 1, &edges);
    for (int64_t k = 0; status == GPYR_OK && k < edges.count; k++) {
        const gpyr_dart dart = edges.items[k];
        printf("between %" PRId64 " and %" PRId64 ":", gpyr_pyramid_dart_region(pyramid, 3, dart),
               gpyr_pyramid_dart_region(pyramid, 3, gpyr_map_alpha(map, 2, dart)));
        status = gpyr_pyramid_edge_path(context, pyramid, 3, dart, &path);
        for (int64_t i = 0; status == GPYR_OK && i < path.count; i++) {
            printf(" (%g, %g)", path.points[i].x, path.points[i].y);
        }
        printf("\n");
    }
    gpyr_path_free(&path);
    gpyr_list_free(&edges);
    return status;
}

static gpyr_status print_regions(gpyr_context *context, const gpyr_pyramid *pyramid) {
    gpyr_regions *table = NULL;
    const gpyr_status status = gpyr_regions_create(context, pyramid, 3, &table);
    for (int64_t region = 1; status == GPYR_OK && region <= gpyr_regions_count(table); region++) {
        const gpyr_region *row = gpyr_regions_get(table, region);
        printf("region %" PRId64 " lies in %" PRId64 "\n", region, row->parent);
        for (int64_t k = 0; k < row->contact_count; k++) {
            printf("  touches %" PRId64 " along %" PRId64 "\n", row->contacts[k].neighbor,
                   row->contacts[k].size);
        }
    }
    gpyr_regions_free(table);
    return status;
}

int main(void) {
    uint8_t labels[3][4] = {{5, 5, 5, 7}, {5, 0, 5, 7}, {5, 5, 5, 7}};
    const gpyr_layout layout = {.dimension = 2, .shape = {3, 4}, .type = GPYR_UINT8};
    gpyr_context *context = NULL;
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    const bool failed = gpyr_context_create(NULL, &context) ||
                        gpyr_image_wrap(context, &layout, labels, &image) ||
                        gpyr_topological_build(context, image, NULL, &pyramid) ||
                        print_edges(context, pyramid) || print_regions(context, pyramid);
    if (failed) {
        (void)fprintf(stderr, "%s\n", gpyr_context_message(context));
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    gpyr_context_free(context);
    return failed;
}
