/* Maps for tests, built without the library's grids, and assertions about them. */
#ifndef TESTS_SUPPORT_MAPS_H
#define TESTS_SUPPORT_MAPS_H

#include "tests/support/support.h"

#include <gpyr/invariants.h>
#include <gpyr/kernel.h>
#include <gpyr/sew.h>

/* A list of the given ids, which is not to be freed or grown. */
#define LIST_OF(...)                                                                               \
    (&(gpyr_list){(int64_t[]){__VA_ARGS__}, sizeof((int64_t[]){__VA_ARGS__}) / sizeof(int64_t), 0})

gpyr_map *empty_map(int n);
gpyr_map *copy_of(const gpyr_map *map);
gpyr_map *dual_of(const gpyr_map *map);

/* Fig. 1 of Damiand and Lienhardt (DGCI 2003), with each dart's number lowered by 1. */
gpyr_map *figure_one(void);

/* A polygon with sides glued as a word says: "abAB" is a torus, and a lone letter stays free. */
gpyr_map *surface(const char *word);

/* Unit n-cubes sewn along their facets, in scan order with the first axis of `shape` fastest.
 * `present`, unless NULL, says which there are. Axes in the bit set `wrapped` close into rings. */
gpyr_map *sewn_cubes(int n, const int64_t *shape, const bool *present, unsigned wrapped);

/* Adds a copy of `part` to a map without gaps, whose dimension is no lower. */
void append_map(gpyr_map **map, const gpyr_map *part);

/* The same map with its darts in a random order. */
gpyr_map *shuffled(uint64_t *seed, const gpyr_map *map);

/* A small map without gaps; it may have free darts, folded cells and singular vertices. */
gpyr_map *random_map(uint64_t *seed, int n);

gpyr_dart random_dart(uint64_t *seed, const gpyr_map *map);

/* An operation that dimension n has. */
gpyr_fate random_fate(uint64_t *seed, int n);

/* Mixed removals and contractions of any dimensions. */
gpyr_kernel *random_kernel(uint64_t *seed, const gpyr_map *map);

/* Tries to insert an i-cell, for i up to 2, in a map that has darts. */
gpyr_status insert_at_random(uint64_t *seed, gpyr_map *map, int i, gpyr_dart *dart);

/* Follows involutions written as digits: "01" is alpha_0, then alpha_1. */
gpyr_dart follow(const gpyr_map *map, gpyr_dart dart, const char *involutions);

/* Removes, contracts or keeps a cell, in place. */
gpyr_status take_out(gpyr_map *map, gpyr_fate fate, gpyr_dart dart);

/* Asserts that a map changed in place is `result`, and that `origin` lists its darts. */
void require_same_survivors(const gpyr_map *map, const gpyr_map *result, const gpyr_list *origin);

bool are_isomorphic(const gpyr_map *a, const gpyr_map *b);

/* Asserts that a map is valid and has these numbers of cells, as in "4 6 4". */
void assert_cells(const gpyr_map *map, const char *counts);

#endif
