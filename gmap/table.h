/* A hash table from ids to ids, for work that must cost what it touches. Start from {0}. */
#ifndef GMAP_TABLE_H
#define GMAP_TABLE_H

#include "gmap/base.h"

typedef struct gp_entry {
    int64_t key; /* GPYR_NONE in an empty slot */
    int64_t value;
} gp_entry;

typedef struct gp_table {
    gp_entry *slots;
    int64_t capacity; /* 0 or a power of two */
    int64_t count;
} gp_table;

/* After this, `extra` more keys can be put without allocating. */
gpyr_status gp_table_reserve(gpyr_context *context, gp_table *table, int64_t extra);

/* Adds or replaces; keys are not negative. */
gpyr_status gp_table_put(gpyr_context *context, gp_table *table, int64_t key, int64_t value);

/* The same where it cannot fail: the key is there, or room was reserved. */
void gp_table_set(gp_table *table, int64_t key, int64_t value);

/* GPYR_NONE if the key is absent. */
int64_t gp_table_get(const gp_table *table, int64_t key);

void gp_table_remove(gp_table *table, int64_t key);
void gp_table_free(gp_table *table);

#endif
