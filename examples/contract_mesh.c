/* A pyramid of a surface mesh. Each round contracts a maximal matching of edges at once, and then
 * removes an edge of the triangles that this has flattened. The homology stays the same.
 *
 *     contract_mesh MESH OUT.h5
 */
#include <gpyr/homology.h>
#include <gpyr/mesh.h>
#include <gpyr/storage.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 4 };

static void check(const gpyr_context *context, gpyr_status status) {
    if (status != GPYR_OK) {
        (void)fprintf(stderr, "%s\n", gpyr_context_message(context));
        exit(1);
    }
}

static gpyr_dart next_corner(const gpyr_map *map, gpyr_dart dart) {
    return gpyr_map_alpha(map, 1, gpyr_map_alpha(map, 0, dart));
}

/* Whether the face of a dart has one side or two. */
static bool is_flat(const gpyr_map *map, gpyr_dart dart) {
    return next_corner(map, next_corner(map, dart)) == dart;
}

static bool vertex_is_on_border(const gpyr_map *map, gpyr_dart start) {
    gpyr_dart dart = start;
    while (gpyr_map_alpha(map, 2, dart) != dart) {
        dart = gpyr_map_alpha(map, 1, gpyr_map_alpha(map, 2, dart));
        if (dart == start) {
            return false;
        }
    }
    return true;
}

/* An inner edge from border to border would pinch the surface. A matching has no loops. */
static bool may_contract(const gpyr_map *map, gpyr_dart dart) {
    const gpyr_dart twin = gpyr_map_alpha(map, 2, dart);
    return !is_flat(map, dart) && !is_flat(map, twin) &&
           (twin == dart || !vertex_is_on_border(map, dart) ||
            !vertex_is_on_border(map, gpyr_map_alpha(map, 0, dart)));
}

static void push_matching(gpyr_context *context, gpyr_pyramid *pyramid, gpyr_operation operation,
                          bool (*is_candidate)(const gpyr_map *, gpyr_dart)) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, gpyr_pyramid_level_count(pyramid) - 1);
    gpyr_list edges = {0};
    GPYR_FOR_EACH_DART (dart, map) {
        if (is_candidate(map, dart)) {
            check(context, gpyr_list_push(context, &edges, dart));
        }
    }
    gpyr_kernel *kernel = NULL;
    check(context, gpyr_kernel_create(context, map, &kernel));
    check(context, gpyr_kernel_add_matching(context, kernel, operation, 1, &edges, NULL));
    check(context, gpyr_pyramid_push(context, pyramid, kernel,
                                     operation == GPYR_CONTRACT ? "contracted" : "tidied"));
    gpyr_kernel_free(kernel);
    gpyr_list_free(&edges);
}

static void describe_top(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const int top = gpyr_pyramid_level_count(pyramid) - 1;
    int64_t cells[3];
    gpyr_homology *homology = NULL;
    check(context, gpyr_pyramid_count_cells(context, pyramid, top, cells));
    check(context, gpyr_map_homology(context, gpyr_pyramid_map(pyramid, top), &homology));
    printf("level %d: %" PRId64 " vertices, %" PRId64 " faces, Betti numbers", top, cells[0],
           cells[2]);
    for (int k = 0; k <= 2; k++) {
        printf(" %" PRId64, gpyr_homology_betti(homology, k));
    }
    printf("\n");
    gpyr_homology_free(homology);
}

int main(int count, char **arguments) {
    if (count != 3) {
        (void)fprintf(stderr, "usage: contract_mesh MESH OUT.h5\n");
        return 2;
    }
    gpyr_context *context = NULL;
    check(NULL, gpyr_context_create(NULL, &context));
    gpyr_map *base = NULL;
    gpyr_pyramid *pyramid = NULL;
    check(context, gpyr_map_read_mesh(context, arguments[1], &base));
    check(context, gpyr_pyramid_create(context, base, &pyramid));
    if (gpyr_pyramid_dimension(pyramid) != 2) {
        check(context, gpyr_context_fail(context, GPYR_ERROR_ARGUMENT, "the mesh is no surface"));
    }
    describe_top(context, pyramid);
    for (int round = 0; round < ROUNDS; round++) {
        push_matching(context, pyramid, GPYR_CONTRACT, may_contract);
        push_matching(context, pyramid, GPYR_REMOVE, is_flat);
        push_matching(context, pyramid, GPYR_REMOVE, is_flat); /* those that lay side by side */
        describe_top(context, pyramid);
    }
    check(context, gpyr_pyramid_save(context, pyramid, arguments[2]));
    gpyr_pyramid_free(pyramid);
    gpyr_context_free(context);
    return 0;
}
