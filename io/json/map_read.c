/* Reading maps and kernels from JSON. */
#include "io/json/map.h"

#include "gmap/map.h"
#include "io/file/file.h"
#include "pyramid/store.h"

#include <gpyr/sew.h>
#include <string.h>

static gpyr_status read_dimension(gpyr_context *context, const cJSON *object, int most,
                                  int *dimension) {
    int64_t value = 0;
    GP_TRY(gp_json_integer(context, gp_json_member(object, "dimension"), "\"dimension\"", &value));
    if (value < 0 || value > most) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "\"dimension\" must be 0 to %d, not %" PRId64,
                       most, value);
    }
    *dimension = (int)value;
    return GPYR_OK;
}

/* The text of a packed array holds only digits, blanks and commas between its brackets. */
static gpyr_status append_packed(gpyr_context *context, const char *text, gpyr_list *images) {
    int64_t value = 0;
    for (const char *c = text; *c; c++) {
        if (*c >= '0' && *c <= '9') {
            value = 10 * value + (*c - '0');
        } else if (*c == ',' || *c == ']') {
            GP_TRY(gpyr_list_push(context, images, value));
            value = 0;
        }
    }
    return GPYR_OK;
}

gpyr_status gp_json_append_ids(gpyr_context *context, const cJSON *list, const char *what,
                               gpyr_list *ids) {
    if (cJSON_IsRaw(list)) {
        return append_packed(context, list->valuestring, ids);
    }
    if (!cJSON_IsArray(list)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s must be a list of darts", what);
    }
    const int64_t first = ids->count;
    for (const cJSON *item = list->child; item; item = item->next) {
        int64_t id = 0;
        if (gp_json_integer(context, item, "a dart", &id) != GPYR_OK) {
            gp_blame(context, "%s[%" PRId64 "]", what, ids->count - first);
            return GPYR_ERROR_FORMAT;
        }
        GP_TRY(gpyr_list_push(context, ids, id));
    }
    return GPYR_OK;
}

static gpyr_status read_map(gpyr_context *context, const cJSON *root, gpyr_list *images,
                            gpyr_map **map) {
    if (!cJSON_IsObject(root)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "a map must be an object with \"dimension\" and \"alpha\"");
    }
    int n = 0;
    GP_TRY(read_dimension(context, root, GPYR_MAX_DIMENSION, &n));
    const cJSON *alpha = gp_json_member(root, "alpha");
    if (!cJSON_IsArray(alpha) || cJSON_GetArraySize(alpha) != n + 1) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "in dimension %d, \"alpha\" must be a list of %d lists of darts", n, n + 1);
    }
    int64_t count = 0;
    for (int i = 0; i <= n; i++) {
        GP_TRY(gp_json_append_ids(context, cJSON_GetArrayItem(alpha, i),
                                  gp_name("alpha[%d]", i).text, images));
        count = i == 0 ? images->count : count;
        if (images->count != (i + 1) * count) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "alpha[%d] has %" PRId64 " darts, but alpha[0] has %" PRId64, i,
                           images->count - i * count, count);
        }
    }
    return gpyr_map_from_involutions(context, n, count, images->items, map);
}

gpyr_status gp_map_parse_json(gpyr_context *context, const void *data, int64_t size,
                              gpyr_map **map) {
    cJSON *root = NULL;
    GP_TRY(gp_json_parse_packed(context, data, size, &root));
    gpyr_list images = {0};
    gpyr_map *made = NULL;
    gpyr_status status = read_map(context, root, &images, &made);
    if (status == GPYR_OK) {
        status = gp_attributes_read_json(context, root, made);
    }
    if (status == GPYR_OK) {
        *map = made;
    } else {
        gpyr_map_free(made);
    }
    gpyr_list_free(&images);
    cJSON_Delete(root);
    return status;
}

static gpyr_status add_cell(gpyr_context *context, const cJSON *cell, gpyr_operation operation,
                            gpyr_kernel *kernel) {
    if (!cJSON_IsObject(cell)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "a cell must be an object with \"dimension\" and \"dart\"");
    }
    int i = 0;
    gpyr_dart dart = 0;
    GP_TRY(read_dimension(context, cell, GPYR_MAX_DIMENSION, &i));
    GP_TRY(gp_json_integer(context, gp_json_member(cell, "dart"), "\"dart\"", &dart));
    return gpyr_kernel_add(context, kernel, operation, i, dart);
}

/* Other keys may hold notes, but a list under one is likely cells under a misspelt name. */
static gpyr_status add_member(gpyr_context *context, const cJSON *member, gpyr_kernel *kernel) {
    const bool removes = strcmp(member->string, "remove") == 0;
    if (!removes && strcmp(member->string, "contract") != 0) {
        return cJSON_IsArray(member)
                   ? GP_FAIL(context, GPYR_ERROR_FORMAT,
                             "a kernel has the lists \"remove\" and \"contract\", not \"%.80s\"",
                             member->string)
                   : GPYR_OK;
    }
    if (!cJSON_IsArray(member)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "\"%s\" must be a list of cells",
                       member->string);
    }
    int64_t place = 0;
    for (const cJSON *cell = member->child; cell; cell = cell->next, place++) {
        const gpyr_status status =
            add_cell(context, cell, removes ? GPYR_REMOVE : GPYR_CONTRACT, kernel);
        if (status != GPYR_OK) {
            gp_blame(context, "%s[%" PRId64 "]", member->string, place);
            return status;
        }
    }
    return GPYR_OK;
}

static gpyr_status read_kernel(gpyr_context *context, const cJSON *root, const gpyr_map *map,
                               gpyr_kernel **kernel) {
    if (!cJSON_IsObject(root)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "a kernel must be an object with \"remove\" or \"contract\"");
    }
    GP_TRY(gpyr_kernel_create(context, map, kernel));
    for (const cJSON *member = root->child; member; member = member->next) {
        GP_TRY(add_member(context, member, *kernel));
    }
    return GPYR_OK;
}

gpyr_status gp_kernel_parse_json(gpyr_context *context, const void *data, int64_t size,
                                 const gpyr_map *map, gpyr_kernel **kernel) {
    cJSON *root = NULL;
    GP_TRY(gp_json_parse(context, data, size, &root));
    gpyr_kernel *made = NULL;
    const gpyr_status status = read_kernel(context, root, map, &made);
    cJSON_Delete(root);
    if (status != GPYR_OK) {
        gpyr_kernel_free(made);
        return status;
    }
    *kernel = made;
    return GPYR_OK;
}

static gpyr_status finish_file(gpyr_context *context, const char *path, gp_bytes bytes,
                               gpyr_status status) {
    gp_free(bytes.data);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}

gpyr_status gpyr_map_read_json(gpyr_context *context, const char *path, gpyr_map **map) {
    gp_bytes bytes = {0};
    gpyr_status status = gp_file_read(context, path, &bytes);
    if (status == GPYR_OK) {
        status = gp_map_parse_json(context, bytes.data, bytes.size, map);
    }
    return finish_file(context, path, bytes, status);
}

gpyr_status gpyr_kernel_read_json(gpyr_context *context, const char *path, const gpyr_map *map,
                                  gpyr_kernel **kernel) {
    gp_bytes bytes = {0};
    gpyr_status status = gp_file_read(context, path, &bytes);
    if (status == GPYR_OK) {
        status = gp_kernel_parse_json(context, bytes.data, bytes.size, map, kernel);
    }
    return finish_file(context, path, bytes, status);
}
