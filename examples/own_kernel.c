/* A step of one's own on a saved pyramid of a 2D image: own_kernel IN.h5 OUT.h5 */
#include <gpyr/geometry.h>
#include <gpyr/storage.h>
#include <gpyr/walk.h>

#include <inttypes.h>
#include <stdio.h>

/* Lists the edges of the top level that are one linel long: they are an edge of the base. */
static gpyr_status find_short_edges(gpyr_context *context, const gpyr_pyramid *pyramid, int top,
                                    gpyr_list *found) {
    gpyr_list edges = {0}, field = {0};
    gpyr_status status = gpyr_map_cells(context, gpyr_pyramid_map(pyramid, top), 1, &edges);
    for (int64_t k = 0; k < edges.count && status == GPYR_OK; k++) {
        status = gpyr_pyramid_receptive_field(context, pyramid, top, 1, edges.items[k], &field);
        if (status == GPYR_OK && field.count == 1) {
            status = gpyr_list_push(context, found, edges.items[k]);
        }
    }
    gpyr_list_free(&edges);
    gpyr_list_free(&field);
    return status;
}

/* Contracts them, so that junctions one pixel apart become one. */
static bool snap_junctions(gpyr_context *context, gpyr_pyramid *pyramid, int64_t *count) {
    const int top = gpyr_pyramid_level_count(pyramid) - 1;
    gpyr_list edges = {0};
    gpyr_kernel *kernel = NULL;
    const bool failed =
        find_short_edges(context, pyramid, top, &edges) ||
        gpyr_kernel_create(context, gpyr_pyramid_map(pyramid, top), &kernel) ||
        gpyr_kernel_add_disjoint(context, kernel, GPYR_CONTRACT, 1, &edges, count) ||
        gpyr_pyramid_push(context, pyramid, kernel, "snap");
    gpyr_kernel_free(kernel);
    gpyr_list_free(&edges);
    return !failed;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: own_kernel IN.h5 OUT.h5\n", stderr);
        return 2;
    }
    gpyr_context *context = NULL;
    gpyr_pyramid *pyramid = NULL;
    int64_t count = 0;
    const bool failed = gpyr_context_create(NULL, &context) ||
                        gpyr_pyramid_load(context, argv[1], NULL, &pyramid) ||
                        !snap_junctions(context, pyramid, &count) ||
                        gpyr_pyramid_save(context, pyramid, argv[2]);
    if (failed) {
        fprintf(stderr, "%s\n", gpyr_context_message(context));
    } else {
        printf("contracted edges: %" PRId64 "\n", count);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_context_free(context);
    return failed;
}
