/* Random pyramids, and their comparison level by level whatever their encodings. */
#ifndef TESTS_SUPPORT_STACKS_H
#define TESTS_SUPPORT_STACKS_H

#include "tests/support/support.h"

#include <gpyr/pyramid.h>

/* A kernel of a map with a few random cells of every dimension, removed or contracted. */
gpyr_kernel *random_mixed_kernel(uint64_t *seed, const gpyr_map *map);

/* A custom pyramid of such kernels on a small grid, which is stored if the seed says so. */
gpyr_pyramid *random_stack(uint64_t seed, int dimension, int steps, gpyr_encoding encoding);

/* Asserts that the levels have the same names, maps, links to the base, fates and cell counts. */
void assert_same_stack(const gpyr_pyramid *a, const gpyr_pyramid *b);

#endif
