/** @file
 * @ingroup pyramid
 * Deep comparison of pyramids.
 */
#ifndef GPYR_EQUAL_H
#define GPYR_EQUAL_H

#include <gpyr/pyramid.h>

/** Tells whether two pyramids would be saved as the same file: the same scheme and encoding, and
 * dart for dart the same levels, links, kernels, attributes, embeddings and labels. If they differ,
 * the context's message names the first difference. Time and memory linear in the pixels and the
 * stored darts. */
GPYR_API gpyr_status gpyr_pyramid_equal(gpyr_context *context, const gpyr_pyramid *a,
                                        const gpyr_pyramid *b, bool *equal);

#endif
