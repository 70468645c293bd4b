/* The attributes that gpyr info lists. */
#include "command.h"

static const char *const type_names[] = {"uint8", "uint16", "uint32", "uint64",  "int8",
                                         "int16", "int32",  "int64",  "float32", "float64"};

gpyr_status print_json_attributes(gpyr_context *context, const gpyr_map *map) {
    printf(", \"attributes\": [");
    const gpyr_attribute *it = NULL;
    for (int k = 0; (it = gpyr_map_attribute_at(map, k)) != NULL; k++) {
        const gpyr_attribute_spec *spec = gpyr_attribute_describe(it);
        printf("%s{\"name\": ", k > 0 ? ", " : "");
        TRY(print_json_text(context, spec->name));
        printf(", \"dimension\": %d, \"type\": \"%s\", \"components\": %d, \"reducer\": \"%s\"}",
               spec->dimension, type_names[spec->type], spec->components,
               gpyr_attribute_reducer_name(it));
    }
    printf("]");
    return GPYR_OK;
}

void print_attributes(const gpyr_pyramid *pyramid) {
    const char *heading = "\nlevel  on       type     components  reducer  attribute\n";
    for (int level = 0; level < gpyr_pyramid_level_count(pyramid); level++) {
        const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
        const gpyr_attribute *it = NULL;
        for (int k = 0; (it = gpyr_map_attribute_at(map, k)) != NULL; k++, heading = "") {
            const gpyr_attribute_spec *spec = gpyr_attribute_describe(it);
            printf("%s%5d  %d-cells  %-7s  %10d  %-7s  ", heading, level, spec->dimension,
                   type_names[spec->type], spec->components, gpyr_attribute_reducer_name(it));
            print_text(stdout, spec->name);
            putchar('\n');
        }
    }
}
