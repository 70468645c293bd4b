#include "io/tables/table.h"

#include "gmap/types.h"
#include "io/json/json.h"

gpyr_status gp_create_table(gpyr_context *context, int64_t rows, gpyr_table **table) {
    *table =
        gp_duplicate(context, &(gpyr_table){.context = context, .rows = rows}, 1, sizeof **table);
    return *table ? GPYR_OK : GPYR_ERROR_MEMORY;
}

gpyr_status gp_finish_table(gpyr_status status, gpyr_table *made, gpyr_table **table) {
    status = status == GPYR_OK ? made->status : status;
    if (status == GPYR_OK) {
        *table = made;
    } else {
        gpyr_table_free(made);
    }
    return status;
}

void *gp_table_block(gpyr_table *table, int64_t count, size_t size) {
    if (table->status == GPYR_OK) {
        table->status = gp_reserve(table->context, (void *)&table->blocks, &table->block_capacity,
                                   table->block_count + 1, sizeof(void *));
    }
    if (table->status != GPYR_OK) {
        return NULL;
    }
    void *block = table->blocks[table->block_count++] =
        gp_alloc_zeroed(table->context, count, size);
    table->status = block ? GPYR_OK : GPYR_ERROR_MEMORY;
    return block;
}

const char *gp_table_text(gpyr_table *table, const char *text) {
    const size_t size = strlen(text) + 1;
    char *copy = gp_table_block(table, 1, size);
    return copy ? memcpy(copy, text, size) : NULL;
}

static gpyr_status add_key(gpyr_table *table, const char *name) {
    GP_TRY(gp_reserve_zeroed(table->context, &table->keys, &table->key_capacity, table->count + 1,
                             sizeof(gp_key)));
    gp_key *key = &table->keys[table->count];
    gp_printer out = {.context = table->context};
    gp_put_json_string(&out, name);
    if (out.status == GPYR_OK && out.size <= (int64_t)sizeof key->text) {
        key->size = (uint8_t)out.size;
        memcpy(key->text, out.text, key->size);
    }
    gp_free(out.text);
    return out.status;
}

void gp_lend_column(gpyr_table *table, gpyr_column column) {
    if (table->status == GPYR_OK) {
        table->status = gp_reserve(table->context, &table->columns, &table->capacity,
                                   table->count + 1, sizeof column);
    }
    table->status = table->status == GPYR_OK ? add_key(table, column.name) : table->status;
    if (table->status == GPYR_OK) {
        table->columns[table->count++] = column;
    }
}

void *gp_add_column(gpyr_table *table, gpyr_column column, int64_t items) {
    column.width = column.width > 0 ? column.width : 1;
    void *values = gp_table_block(table, items, (size_t)column.width * gp_type_size(column.type));
    column.values = values;
    gp_lend_column(table, column);
    return table->status == GPYR_OK ? values : NULL;
}

void *gp_add_numbers(gpyr_table *table, const char *name, gpyr_type type) {
    return gp_add_column(table, (gpyr_column){.name = name, .type = type}, table->rows);
}

const gpyr_column *gpyr_table_column(const gpyr_table *table, const char *name) {
    for (int64_t k = 0; k < table->count; k++) {
        if (strcmp(table->columns[k].name, name) == 0) {
            return &table->columns[k];
        }
    }
    return NULL;
}

void gpyr_table_free(gpyr_table *table) {
    if (table) {
        for (int64_t k = 0; k < table->block_count; k++) {
            gp_free(table->blocks[k]);
        }
        gp_free((void *)table->blocks);
        gp_free(table->columns);
        gp_free(table->keys);
        gpyr_regions_free(table->regions);
    }
    gp_free(table);
}

int64_t gpyr_table_row_count(const gpyr_table *table) {
    return table->rows;
}

const gpyr_column *gpyr_table_column_at(const gpyr_table *table, int index) {
    return index >= 0 && index < table->count ? &table->columns[index] : NULL;
}
