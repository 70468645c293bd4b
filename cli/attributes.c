/* The attributes that gpyr info lists. */
#include "command.h"

gpyr_status print_json_attributes(gpyr_context *context, const gpyr_level_info *level) {
    printf(", \"attributes\": [");
    for (int k = 0; k < level->attribute_count; k++) {
        const gpyr_attribute_info *it = &level->attributes[k];
        printf("%s{\"name\": ", k > 0 ? ", " : "");
        TRY(print_json_text(context, it->name));
        printf(", \"dimension\": %d, \"type\": \"%s\", \"components\": %d, \"reducer\": \"%s\"}",
               it->dimension, gpyr_type_name(it->type), it->components, it->reducer);
    }
    printf("]");
    return GPYR_OK;
}

void print_attributes(const gpyr_info *info) {
    const char *heading = "\nlevel  on       type     components  reducer  attribute\n";
    for (int level = 0; level < info->level_count; level++) {
        for (int k = 0; k < info->levels[level].attribute_count; k++, heading = "") {
            const gpyr_attribute_info *it = &info->levels[level].attributes[k];
            printf("%s%5d  %d-cells  %-7s  %10d  %-7s  ", heading, level, it->dimension,
                   gpyr_type_name(it->type), it->components, it->reducer);
            print_text(stdout, it->name);
            putchar('\n');
        }
    }
}
