/* Reading and writing the common kinds of array. */
#include "pyramid/store.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

gp_store_name gp_name(const char *format, ...) {
    gp_store_name name;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(name.text, sizeof name.text, format, arguments);
    va_end(arguments);
    return name;
}

int64_t gp_array_count(const gp_array *array) {
    int64_t count = 1;
    for (int axis = 0; axis < array->rank; axis++) {
        count *= array->shape[axis];
    }
    return count;
}

gpyr_status gp_array_match(gpyr_context *context, const char *name, const gp_array *found,
                           gp_array *wanted) {
    if (found->type != wanted->type) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s holds %s, not %s", name,
                       gp_type_names[found->type], gp_type_names[wanted->type]);
    }
    if (found->rank != wanted->rank) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s has %d axes, not %d", name, found->rank,
                       wanted->rank);
    }
    for (int axis = 0; axis < found->rank; axis++) {
        if (wanted->shape[axis] != GP_ANY_LENGTH && wanted->shape[axis] != found->shape[axis]) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "%s has length %" PRId64 " along axis %d, not %" PRId64, name,
                           found->shape[axis], axis, wanted->shape[axis]);
        }
        wanted->shape[axis] = found->shape[axis];
    }
    return GPYR_OK;
}

static gpyr_status write_whole(gpyr_context *context, gp_store *store, const char *name,
                               const gp_array *array) {
    gp_array whole = *array;
    whole.fill = NULL;
    whole.fill_column = NULL;
    whole.data = gp_alloc(context, gp_array_count(array), gp_type_size(array->type));
    if (!whole.data) {
        return GPYR_ERROR_MEMORY;
    }
    array->fill(array->source, 0, gp_array_count(array), whole.data);
    const gpyr_status status = store->write(context, store, name, &whole);
    gp_free(whole.data);
    return status;
}

gpyr_status gp_write_filled(gpyr_context *context, gp_store *store, const char *name,
                            const gp_array *array) {
    return (store->streams ? store->write : write_whole)(context, store, name, array);
}

static gp_array table_of(gpyr_type type, int64_t rows, int64_t columns, void *data) {
    return (gp_array){
        .type = type, .rank = columns > 0 ? 2 : 1, .shape = {rows, columns}, .data = data};
}

gpyr_status gp_write_table(gpyr_context *context, gp_store *store, const char *name, gpyr_type type,
                           int64_t rows, int64_t columns, void *data) {
    const gp_array array = table_of(type, rows, columns, data);
    return store->write(context, store, name, &array);
}

gpyr_status gp_read_table(gpyr_context *context, gp_store *store, const char *name, gpyr_type type,
                          int64_t rows, int64_t columns, void *data_address) {
    gp_array array = table_of(type, rows, columns, NULL);
    GP_TRY(store->read(context, store, name, &array));
    memcpy(data_address, &array.data, sizeof array.data);
    return GPYR_OK;
}

gpyr_status gp_write_integer(gpyr_context *context, gp_store *store, const char *name,
                             int64_t value) {
    const gp_array array = {.type = GPYR_INT64, .data = &value, .note = true};
    return store->write(context, store, name, &array);
}

gpyr_status gp_read_integer(gpyr_context *context, gp_store *store, const char *name, int64_t least,
                            int64_t most, int64_t *value) {
    int64_t found = 0;
    gp_array array = {.type = GPYR_INT64, .data = &found, .note = true};
    GP_TRY(store->read(context, store, name, &array));
    if (found < least || found > most) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "%s is %" PRId64 ", and must be from %" PRId64 " to %" PRId64, name, found,
                       least, most);
    }
    *value = found;
    return GPYR_OK;
}

gpyr_status gp_read_choice(gpyr_context *context, gp_store *store, const char *name,
                           const char *const *words, int count, int *choice) {
    char *text = NULL;
    GP_TRY(store->read_text(context, store, name, &text));
    int index = 0;
    while (index < count && strcmp(text, words[index]) != 0) {
        index++;
    }
    if (index < count) {
        *choice = index;
    } else {
        gp_say(context, "%s cannot be \"%.100s\"", name, text);
    }
    gp_free(text);
    return index < count ? GPYR_OK : GPYR_ERROR_FORMAT;
}

gpyr_status gp_read_links(gpyr_context *context, gp_store *store, const char *name, int64_t count,
                          int64_t limit, gp_links *links) {
    gp_array saved = {0};
    GP_TRY(store->describe(context, store, name, &saved));
    gp_links made = {.wide = saved.type == GPYR_INT64 || limit > INT32_MAX};
    GP_TRY(gp_read_table(context, store, name, made.wide ? GPYR_INT64 : GPYR_INT32, count, 0,
                         &made.items));
    for (int64_t index = 0; index < count; index++) {
        const int64_t id = gp_links_get(made, index);
        if (id < GPYR_NONE || id >= limit) {
            gp_free(made.items);
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "%s[%" PRId64 "] is %" PRId64 ", which is out of range", name, index,
                           id);
        }
    }
    *links = made;
    return GPYR_OK;
}

gpyr_status gp_read_level_count(gpyr_context *context, gp_store *store, int *count) {
    int64_t value = 0;
    GP_TRY(gp_read_integer(context, store, "level_count", 1, GPYR_MAX_LEVELS, &value));
    *count = (int)value;
    return GPYR_OK;
}

gpyr_status gp_read_shape(gpyr_context *context, gp_store *store, int *dimension, int64_t *shape) {
    int64_t axes = 0;
    GP_TRY(gp_read_integer(context, store, "dimension", 1, GPYR_MAX_DIMENSION, &axes));
    gp_array array = {.type = GPYR_INT64, .rank = 1, .shape = {axes}, .note = true};
    array.data = shape;
    GP_TRY(store->read(context, store, "shape", &array));
    for (int axis = 0; axis < axes; axis++) {
        if (shape[axis] < 1) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "shape[%d] is not positive", axis);
        }
    }
    *dimension = (int)axes;
    return GPYR_OK;
}

/* The verifier is a store whose writes compare with what was saved, so that a scheme's code for
 * saving also checks a file. */

static gpyr_status compare_values(gpyr_context *context, const char *name, const gp_array *array,
                                  const char *found) {
    const size_t size = gp_type_size(array->type);
    const size_t bytes = size * (size_t)gp_array_count(array);
    const char *expected = array->data;
    if (bytes == 0 || memcmp(found, expected, bytes) == 0) {
        return GPYR_OK;
    }
    size_t offset = 0;
    while (found[offset] == expected[offset]) {
        offset++;
    }
    if (array->rank == 0) {
        return GP_FAIL(context, GPYR_ERROR_INVALID, "%s differs", name);
    }
    return GP_FAIL(context, GPYR_ERROR_INVALID, "%s[%zu] differs", name,
                   offset / (bytes / (size_t)array->shape[0]));
}

static gpyr_status verify_array(gpyr_context *context, gp_store *store, const char *name,
                                const gp_array *array) {
    gp_store *saved = ((gp_verifier *)store)->saved;
    bool same = false;
    GP_TRY(saved->holds && !array->note ? saved->holds(context, saved, name, array, &same)
                                        : GPYR_OK);
    if (same || array->fill) {
        return same ? GPYR_OK : write_whole(context, store, name, array);
    }
    gp_array found = *array;
    found.data = NULL;
    GP_TRY(saved->read(context, saved, name, &found));
    const gpyr_status status = compare_values(context, name, array, found.data);
    gp_free(found.data);
    return status;
}

static gpyr_status verify_text(gpyr_context *context, gp_store *store, const char *name,
                               const char *text) {
    gp_store *saved = ((gp_verifier *)store)->saved;
    char *found = NULL;
    GP_TRY(saved->read_text(context, saved, name, &found));
    const gpyr_status status =
        strcmp(found, text) == 0
            ? GPYR_OK
            : GP_FAIL(context, GPYR_ERROR_INVALID, "%s differs: \"%.100s\" and \"%.100s\"", name,
                      found, text);
    gp_free(found);
    return status;
}

gp_verifier gp_verifier_of(gp_store *saved) {
    return (gp_verifier){{.write = verify_array, .write_text = verify_text, .streams = true},
                         saved};
}
