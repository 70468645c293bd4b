/* Two pyramids are equal if they save the same arrays: the first is saved to memory, and the second
 * is compared with that as it is saved. */
#include "pyramid/store.h"

#include <string.h>

typedef struct entry {
    gp_store_name name;
    gp_array array; /* a text is an array of bytes, with its NUL */
} entry;

/* A store that is read in the order in which it was written. */
typedef struct tape {
    gp_store store;
    entry *entries;
    int64_t count, capacity, next;
} tape;

static gpyr_status record(gpyr_context *context, gp_store *store, const char *name,
                          const gp_array *array, const void *values) {
    tape *self = (tape *)store;
    GP_TRY(gp_reserve(context, &self->entries, &self->capacity, self->count + 1, sizeof(entry)));
    entry made = {gp_name("%s", name), *array};
    made.array.data =
        gp_duplicate(context, values, gp_array_count(array), gp_type_size(array->type));
    if (!made.array.data) {
        return GPYR_ERROR_MEMORY;
    }
    self->entries[self->count++] = made;
    return GPYR_OK;
}

static gpyr_status record_array(gpyr_context *context, gp_store *store, const char *name,
                                const gp_array *array) {
    return record(context, store, name, array, array->data);
}

static gpyr_status record_text(gpyr_context *context, gp_store *store, const char *name,
                               const char *text) {
    const gp_array array = {.type = GPYR_UINT8, .rank = 1, .shape = {(int64_t)strlen(text) + 1}};
    return record(context, store, name, &array, text);
}

/* Gives away the values of the next entry; the verifier brings no buffer of its own. */
static gpyr_status replay_array(gpyr_context *context, gp_store *store, const char *name,
                                gp_array *array) {
    tape *self = (tape *)store;
    if (self->next == self->count || strcmp(self->entries[self->next].name.text, name) != 0) {
        return GP_FAIL(context, GPYR_ERROR_INVALID, "the second has %s, where the first has %s",
                       name,
                       self->next < self->count ? self->entries[self->next].name.text : "no more");
    }
    gp_array *saved = &self->entries[self->next++].array;
    GP_TRY(gp_array_match(context, name, saved, array));
    array->data = saved->data;
    saved->data = NULL;
    return GPYR_OK;
}

static gpyr_status replay_text(gpyr_context *context, gp_store *store, const char *name,
                               char **text) {
    return gp_read_table(context, store, name, GPYR_UINT8, GP_ANY_LENGTH, 0, text);
}

static gpyr_status compare(gpyr_context *context, const gpyr_pyramid *a, const gpyr_pyramid *b,
                           tape *first, bool *equal) {
    GP_TRY(gp_pyramid_save(context, a, &first->store));
    gp_verifier verifier = gp_verifier_of(&first->store);
    gpyr_status status = gp_pyramid_save(context, b, &verifier.store);
    if (status == GPYR_OK && first->next < first->count) {
        status = GP_FAIL(context, GPYR_ERROR_INVALID, "only the first has %s",
                         first->entries[first->next].name.text);
    }
    if (status != GPYR_OK && status != GPYR_ERROR_INVALID && status != GPYR_ERROR_FORMAT) {
        return status;
    }
    *equal = status == GPYR_OK;
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_equal(gpyr_context *context, const gpyr_pyramid *a, const gpyr_pyramid *b,
                               bool *equal) {
    tape first = {.store = {.write = record_array,
                            .write_text = record_text,
                            .read = replay_array,
                            .read_text = replay_text}};
    const gpyr_status status = compare(context, a, b, &first, equal);
    for (int64_t index = 0; index < first.count; index++) {
        gp_free(first.entries[index].array.data);
    }
    gp_free(first.entries);
    return status;
}
