/* Seconds to make the map of a torus from its triangles, and the speed of each mesh writer.
 *
 *     benchmark_meshes VOLUME FOLDER
 */
#include "measure.h"

#include <gpyr/jobs.h>
#include <gpyr/mesh.h>

#include <sys/stat.h>

static void check(const gpyr_context *context, gpyr_status status) {
    if (status != GPYR_OK) {
        (void)fprintf(stderr, "%s\n", gpyr_context_message(context));
        exit(1);
    }
}

/* A `stride` that is prime to the side scatters squares and vertices through memory. */
static void time_map(gpyr_context *context, int64_t side, int64_t stride) {
    static const int steps[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    const int64_t squares = side * side;
    int64_t *corners = calloc((size_t)squares, 6 * sizeof *corners);
    double *points = calloc((size_t)squares, 3 * sizeof *points);
    if (!corners || !points) {
        exit(1);
    }
    for (int64_t k = 0; k < 6 * squares; k++) {
        const int64_t square = k / 6 * stride % squares;
        const int64_t x = (square + steps[k % 6][0]) % side;
        const int64_t y = (square / side + steps[k % 6][1]) % side;
        corners[k] = (y * side + x) * stride % squares;
    }
    const gpyr_cells faces = {.corners = corners,
                              .size = 3,
                              .count = 2 * squares,
                              .points = points,
                              .point_count = squares};
    gpyr_map *map = NULL;
    const double start = seconds_now();
    const clock_t used = clock();
    check(context, gpyr_map_from_faces(context, &faces, &map));
    printf("map of %.1f million triangles, %s: %.2f s, %.2f of CPU\n", (double)faces.count / 1e6,
           stride == 1 ? "in rows" : "scattered", seconds_now() - start,
           (double)(clock() - used) / CLOCKS_PER_SEC);
    gpyr_map_free(map);
    free(corners);
    free(points);
}

static void time_writers(gpyr_context *context, const gpyr_pyramid *pyramid, const char *folder) {
    static const char *const formats[] = {"ply", "obj", "stl", "glb"};
    for (int k = 0; k < 4; k++) {
        char path[4096];
        (void)snprintf(path, sizeof path, "%s/mesh.%s", folder, formats[k]);
        const double start = seconds_now();
        check(context, gpyr_export(context, pyramid, path, NULL));
        const double seconds = seconds_now() - start;
        struct stat facts;
        const double size = stat(path, &facts) == 0 ? (double)facts.st_size / 1e6 : 0;
        printf("%s: %.0f MB in %.2f s, %.0f MB/s\n", formats[k], size, seconds, size / seconds);
        (void)remove(path);
    }
}

int main(int count, char **arguments) {
    if (count != 3) {
        (void)fprintf(stderr, "usage: benchmark_meshes VOLUME FOLDER\n");
        return 2;
    }
    gpyr_context *context = NULL;
    check(NULL, gpyr_context_create(NULL, &context));
    for (int64_t side = 708; side <= 1416; side *= 2) {
        time_map(context, side, 1);
        time_map(context, side, 104729);
    }
    gpyr_pyramid *pyramid = NULL;
    check(context, gpyr_build(context, &(gpyr_source){.path = arguments[1]}, NULL, &pyramid));
    time_writers(context, pyramid, arguments[2]);
    gpyr_pyramid_free(pyramid);
    gpyr_context_free(context);
    return 0;
}
