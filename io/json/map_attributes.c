/* The attributes of a map as JSON. Values are one flat list, and those that JSON has no number for
 * are the texts "nan", "inf" and "-inf". */
#include "io/json/map.h"

#include "gmap/attribute.h"
#include "io/text/number.h"
#include "pyramid/store.h"

#include <math.h>
#include <string.h>

static void write_value(FILE *stream, gpyr_type type, const void *values, int64_t index) {
    const double real = gp_real_get(type, values, index);
    if (!gp_type_is_float(type)) {
        const gpyr_label whole = gp_integer_get(type, values, index);
        (void)fputs(gp_format_label(whole, gp_type_is_signed(type)).text, stream);
    } else if (isfinite(real)) {
        (void)fputs(gp_format_real(real).text, stream);
    } else {
        (void)fputs(isnan(real) ? "\"nan\"" : real > 0 ? "\"inf\"" : "\"-inf\"", stream);
    }
}

static void write_attribute(FILE *stream, const gpyr_attribute *attribute, const gpyr_list *darts) {
    const gpyr_attribute_spec *spec = &attribute->spec;
    (void)fputs("\n    {\"name\": ", stream);
    gp_json_write_string(stream, spec->name);
    (void)fprintf(stream,
                  ", \"dimension\": %d, \"type\": \"%s\", \"components\": %d, \"reducer\": \"%s\","
                  "\n     \"darts\": [",
                  spec->dimension, gp_type_names[spec->type], spec->components,
                  gpyr_attribute_reducer_name(attribute));
    for (int64_t k = 0; k < darts->count; k++) {
        (void)fprintf(stream, "%s%" PRId64, k > 0 ? "," : "", darts->items[k]);
    }
    (void)fputs("],\n     \"values\": [", stream);
    for (int64_t k = 0; k < darts->count; k++) {
        for (int c = 0; c < spec->components; c++) {
            (void)fputs(k > 0 || c > 0 ? "," : "", stream);
            write_value(stream, spec->type, gpyr_attribute_get(attribute, darts->items[k]), c);
        }
    }
    (void)fputs(attribute->next ? "]}," : "]}\n  ]", stream);
}

gpyr_status gp_attributes_write_json(gpyr_context *context, const gpyr_map *map, FILE *stream) {
    (void)fputs(gp_first_attribute(map) ? ",\n  \"attributes\": [" : "", stream);
    gpyr_list darts = {0};
    gpyr_status status = GPYR_OK;
    for (const gpyr_attribute *it = gp_first_attribute(map); status == GPYR_OK && it;
         it = it->next) {
        status = gp_attribute_cells(context, it, &darts);
        if (status == GPYR_OK) {
            write_attribute(stream, it, &darts);
        }
    }
    gpyr_list_free(&darts);
    return status;
}

static gpyr_status read_word(gpyr_context *context, const cJSON *item, const char *what,
                             const char *const *words, int count, int *choice) {
    for (*choice = 0; cJSON_IsString(item) && *choice < count; ++*choice) {
        if (strcmp(item->valuestring, words[*choice]) == 0) {
            return GPYR_OK;
        }
    }
    return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s must be a word such as \"%s\" or \"%s\"", what,
                   words[0], words[count - 1]);
}

static gpyr_status put_whole(gpyr_context *context, gpyr_type type, void *values, int64_t index,
                             gpyr_label whole, bool negative) {
    gp_integer_fill(type, values, index, 1, whole);
    return gp_integer_get(type, values, index) == whole &&
                   negative == (gp_type_is_signed(type) && (int64_t)whole < 0)
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_FORMAT, "values[%" PRId64 "] does not fit %s", index,
                         gp_type_names[type]);
}

static gpyr_status read_value(gpyr_context *context, const cJSON *item, gpyr_type type,
                              void *values, int64_t index) {
    if (!gp_type_is_float(type)) {
        gpyr_label whole = 0;
        bool negative = false;
        GP_TRY(gp_json_label(context, item, "a value", &whole, &negative));
        return put_whole(context, type, values, index, whole, negative);
    }
    static const char *const words[] = {"nan", "inf", "-inf"};
    double real = 0;
    int word = 0;
    GP_TRY(cJSON_IsString(item) ? read_word(context, item, "a value as text", words, 3, &word)
                                : gp_json_real(context, item, "a value", &real));
    gp_real_set(type, values, index,
                cJSON_IsString(item) ? (const double[]){NAN, INFINITY, -INFINITY}[word] : real);
    return GPYR_OK;
}

typedef struct reading {
    gpyr_attribute_spec spec;
    int reducer;
    gpyr_list darts, packed;
    void *values;
} reading;

static gpyr_status read_values(gpyr_context *context, const cJSON *list, reading *r) {
    const gpyr_type type = r->spec.type;
    const int64_t count = r->darts.count * r->spec.components;
    GP_TRY(cJSON_IsRaw(list) ? gp_json_append_ids(context, list, "values", &r->packed) : GPYR_OK);
    if ((cJSON_IsArray(list) ? cJSON_GetArraySize(list) : r->packed.count) != count) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "\"values\" must be a list of %" PRId64 " numbers", count);
    }
    r->values = gp_alloc(context, count, gp_type_size(type));
    GP_TRY(r->values ? GPYR_OK : GPYR_ERROR_MEMORY);
    const cJSON *item = list->child;
    for (int64_t k = 0; k < count; k++) {
        if (item) {
            GP_TRY(read_value(context, item, type, r->values, k));
            item = item->next;
        } else if (gp_type_is_float(type)) {
            gp_real_set(type, r->values, k, (double)r->packed.items[k]);
        } else {
            GP_TRY(put_whole(context, type, r->values, k, (gpyr_label)r->packed.items[k], false));
        }
    }
    return GPYR_OK;
}

static gpyr_status read_attribute(gpyr_context *context, const cJSON *object, reading *r,
                                  gpyr_map *map) {
    const cJSON *components = gp_json_member(object, "components");
    const cJSON *reducer = gp_json_member(object, "reducer");
    int64_t dimension = 0, width = 1;
    int type = 0;
    GP_TRY(
        gp_json_integer(context, gp_json_member(object, "dimension"), "\"dimension\"", &dimension));
    GP_TRY(components ? gp_json_integer(context, components, "\"components\"", &width) : GPYR_OK);
    if (dimension < 0 || dimension > map->dimension || width < 1 || width > GP_MAX_COMPONENTS) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "\"dimension\" must be 0 to %d, and \"components\" 1 to %d", map->dimension,
                       GP_MAX_COMPONENTS);
    }
    GP_TRY(read_word(context, gp_json_member(object, "type"), "\"type\"", gp_type_names,
                     GPYR_FLOAT64 + 1, &type));
    GP_TRY(reducer ? read_word(context, reducer, "\"reducer\"", gp_reducer_names, GP_REDUCER_NAMES,
                               &r->reducer)
                   : GPYR_OK);
    r->spec = (gpyr_attribute_spec){.name = cJSON_GetStringValue(gp_json_member(object, "name")),
                                    .dimension = (int)dimension,
                                    .type = (gpyr_type)type,
                                    .components = (int)width};
    GP_TRY(gp_json_append_ids(context, gp_json_member(object, "darts"), "darts", &r->darts));
    GP_TRY(read_values(context, gp_json_member(object, "values"), r));
    return gp_attribute_restore_saved(context, map, r->spec, r->reducer, r->darts.count,
                                      r->darts.items, r->values);
}

/* A file may use the key for notes of its own, which are passed over like any others. */
gpyr_status gp_attributes_read_json(gpyr_context *context, const cJSON *root, gpyr_map *map) {
    const cJSON *list = gp_json_member(root, "attributes");
    int place = 0;
    for (const cJSON *it = cJSON_IsArray(list) ? list->child : NULL; it; it = it->next, place++) {
        if (!gp_json_member(it, "darts") || !gp_json_member(it, "values")) {
            continue;
        }
        reading r = {0};
        const gpyr_status status = read_attribute(context, it, &r, map);
        gpyr_list_free(&r.darts);
        gpyr_list_free(&r.packed);
        gp_free(r.values);
        if (status != GPYR_OK) {
            gp_blame(context, "attributes[%d]", place);
            return status;
        }
    }
    return GPYR_OK;
}
