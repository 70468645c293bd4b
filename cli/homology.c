/* gpyr homology. */
#include "command.h"

#include <gpyr/homology.h>
#include <gpyr/json.h>
#include <gpyr/mesh.h>
#include <gpyr/storage.h>

static void print_json(const gpyr_homology *homology, int n) {
    printf("{\"betti\": [");
    for (int k = 0; k <= n; k++) {
        printf("%s%" PRId64, k > 0 ? ", " : "", gpyr_homology_betti(homology, k));
    }
    printf("], \"torsion\": [");
    for (int k = 0; k <= n; k++) {
        const gpyr_list *torsion = gpyr_homology_torsion(homology, k);
        printf("%s[", k > 0 ? ", " : "");
        print_numbers(torsion->items, torsion->count, ", ");
        printf("]");
    }
    printf("]}\n");
}

static void print_table(const gpyr_homology *homology, int n) {
    printf("group    betti  torsion\n");
    for (int k = 0; k <= n; k++) {
        const gpyr_list *torsion = gpyr_homology_torsion(homology, k);
        printf("H%d %11" PRId64 "  %s", k, gpyr_homology_betti(homology, k),
               torsion->count == 0 ? "none" : "");
        print_numbers(torsion->items, torsion->count, " ");
        putchar('\n');
    }
}

static gpyr_status of_map(invocation *call, const gpyr_map *map) {
    gpyr_homology *homology = NULL;
    TRY(blame_file(call->context, call->operands[0],
                   gpyr_map_homology(call->context, map, &homology)));
    clear_progress();
    (option_text(call, "json") ? print_json : print_table)(homology, gpyr_map_dimension(map));
    gpyr_homology_free(homology);
    return GPYR_OK;
}

static gpyr_status of_level(invocation *call, gpyr_pyramid *pyramid) {
    int level = gpyr_pyramid_level_count(pyramid) - 1;
    TRY(option_level(call, pyramid, &level));
    return of_map(call, gpyr_pyramid_map(pyramid, level));
}

static gpyr_status run(invocation *call) {
    if (gpyr_file_is_hdf5(call->operands[0])) {
        return with_pyramid(call, of_level);
    }
    if (option_text(call, "level")) {
        return MISUSE(call, "--level only goes with a pyramid");
    }
    gpyr_map *map = NULL;
    const char *path = call->operands[0];
    TRY((gpyr_file_is_mesh(path) ? gpyr_map_read_mesh : gpyr_map_read_json)(call->context, path,
                                                                            &map));
    const gpyr_status status = of_map(call, map);
    gpyr_map_free(map);
    return status;
}

static const gpyr_option options[] = {{"level", "NAME|INDEX", "of a pyramid; the top by default"},
                                      {"json", NULL, "print JSON"},
                                      TRUSTED_OPTION,
                                      {0}};

const command homology_command = {
    .name = "homology",
    .usage = "MAP.json|FILE.h5|MESH",
    .summary = "compute Betti numbers and torsion",
    .details = "Prints the integer homology of a map, a mesh or a level of a pyramid: that of its "
               "barycentric subdivision, so cells need not be balls. The map of an image is closed "
               "by the outside, and each of its connected components counts by itself.",
    .example = "gpyr homology map.json --json",
    .operands = 1,
    .options = options,
    .run = run};
