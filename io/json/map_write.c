/* Writing maps and kernels as JSON. Numbers are streamed, since a tree would take 80 bytes each. */
#include "gmap/kernel.h"
#include "io/file/file.h"
#include "io/json/map.h"
#include "io/text/number.h"

#include <gpyr/json.h>

enum { REPORT_EVERY = 1 << 20 };

/* An item of a list of ids, which has millions: fprintf() would take most of the time. */
static void write_item(FILE *stream, int64_t place, int64_t id) {
    char text[1 + sizeof(gp_digits)] = ",";
    char *end = gp_put_whole(text + (place > 0), id < 0, id < 0 ? -(uint64_t)id : (uint64_t)id);
    (void)fwrite(text, 1, (size_t)(end - text), stream);
}

/* `map` has no gaps. */
static gpyr_status write_map(gpyr_context *context, const gpyr_map *map, const gpyr_list *origin,
                             FILE *stream) {
    (void)fprintf(stream, "{\n  \"dimension\": %d,\n  \"alpha\": [\n", map->dimension);
    for (int i = 0; i <= map->dimension; i++) {
        (void)fputs("    [", stream);
        for (gpyr_dart d = 0; d < map->count; d++) {
            if (d % REPORT_EVERY == 0) {
                GP_TRY(gp_progress(context, "writing the map", i * map->count + d,
                                   (map->dimension + 1) * map->count));
            }
            write_item(stream, d, gp_alpha(map, i, d));
        }
        (void)fputs(i < map->dimension ? "],\n" : "]\n  ]", stream);
    }
    if (origin) {
        (void)fputs(",\n  \"origin\": [", stream);
        for (int64_t k = 0; k < origin->count; k++) {
            write_item(stream, k, origin->items[k]);
        }
        (void)fputc(']', stream);
    }
    GP_TRY(gp_attributes_write_json(context, map, stream));
    (void)fputs("\n}\n", stream);
    return GPYR_OK;
}

static gpyr_status save_map(gpyr_context *context, const gpyr_map *map, const gpyr_list *origin,
                            const char *path) {
    if (origin && origin->count != map->count) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the origin has %" PRId64 " items for %" PRId64 " darts", origin->count,
                       map->count);
    }
    gp_output output = {0};
    GP_TRY(gp_output_open(context, path, &output));
    return gp_output_close(context, &output, write_map(context, map, origin, output.stream));
}

gpyr_status gpyr_map_write_json(gpyr_context *context, const gpyr_map *map, const gpyr_list *origin,
                                const char *path) {
    gpyr_map *copy = NULL;
    gpyr_list ids = {0};
    gpyr_status status = GPYR_OK;
    if (map->count != map->limit) {
        status = gpyr_map_copy(context, map, &copy, origin ? NULL : &ids);
        origin = origin ? origin : &ids;
    }
    if (status == GPYR_OK) {
        status = save_map(context, copy ? copy : map, origin, path);
    }
    gpyr_map_free(copy);
    gpyr_list_free(&ids);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}

typedef struct kernel_writer {
    const gpyr_kernel *kernel;
    uint64_t *seen;
    gpyr_list cell;
    FILE *stream;
} kernel_writer;

static gpyr_status write_cells(gpyr_context *context, kernel_writer *w, gpyr_operation operation) {
    const gpyr_map *map = w->kernel->map;
    int64_t number = 0;
    int64_t written = 0;
    GPYR_FOR_EACH_DART (d, map) {
        const gpyr_fate fate = gp_fate_of(w->kernel->marks[d]);
        if (fate.operation == operation && !gp_bits_has(w->seen, d)) {
            GP_TRY(gp_orbit_sweep(context, map, gp_cell_involutions(map, fate.dimension), d,
                                  w->seen, &w->cell));
            (void)fprintf(w->stream, "%s\n    {\"dimension\": %d, \"dart\": %" PRId64 "}",
                          written++ ? "," : "", fate.dimension, number);
        }
        if (++number % REPORT_EVERY == 0) {
            GP_TRY(gp_progress(context, "writing the kernel", number, map->count));
        }
    }
    (void)fputs(written ? "\n  ]" : "]", w->stream);
    return GPYR_OK;
}

static gpyr_status write_kernel(gpyr_context *context, kernel_writer *w) {
    w->seen = gp_bits_create(context, w->kernel->map->limit);
    if (!w->seen) {
        return GPYR_ERROR_MEMORY;
    }
    (void)fputs("{\n  \"remove\": [", w->stream);
    GP_TRY(write_cells(context, w, GPYR_REMOVE));
    (void)fputs(",\n  \"contract\": [", w->stream);
    GP_TRY(write_cells(context, w, GPYR_CONTRACT));
    (void)fputs("\n}\n", w->stream);
    return GPYR_OK;
}

gpyr_status gpyr_kernel_write_json(gpyr_context *context, const gpyr_kernel *kernel,
                                   const char *path) {
    gp_output output = {0};
    gpyr_status status = gp_output_open(context, path, &output);
    if (status == GPYR_OK) {
        kernel_writer w = {.kernel = kernel, .stream = output.stream};
        status = gp_output_close(context, &output, write_kernel(context, &w));
        gp_free(w.seen);
        gpyr_list_free(&w.cell);
    }
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}
