/** @file
 * @ingroup levels
 * Irregular pyramids over the intensities of an image, and the rules that decimate them.
 *
 * The base is the grid of the image, with one region for each pixel. In each *round* a rule looks
 * at the top level and says what goes. The library applies that as one step, named "merge-R" in
 * round R, and then removes the cells of degree two that no longer separate anything, one
 * dimension I at a time, in steps named "simplify-R.I".
 *
 * Two regions merge when a facet (an (n-1)-cell) between them is removed, whether by a rule or by
 * gpyr_pyramid_push(). A kernel that removes a facet of the outside or contracts an n-cell is
 * refused with #GPYR_ERROR_PRECONDITION, so regions stay connected and levels nested.
 */
#ifndef GPYR_IRREGULAR_H
#define GPYR_IRREGULAR_H

#include <gpyr/geometry.h>

/** What a rule sees and fills; see the struct. */
typedef struct gpyr_round gpyr_round;

/** A decimation rule. It calls gpyr_round_merge(), or marks cells in the round's kernel, or both.
 * The pyramid is complete when it does neither. Any status but #GPYR_OK ends the build. */
typedef gpyr_status gpyr_rule(gpyr_context *context, gpyr_round *round);

/** Called once on the base, before the first round, to give it attributes. Any status but #GPYR_OK
 * ends the build. */
typedef gpyr_status gpyr_prepare(gpyr_context *context, void *user, gpyr_map *base);

/** Options of gpyr_irregular_build(). */
typedef struct gpyr_irregular_options {
    gpyr_rule *rule;        /**< The rule; NULL to go by `rule_name`. */
    const char *rule_name;  /**< One of gpyr_rule_name(); NULL for "boruvka". */
    uint64_t seed;          /**< Fixes every random choice. */
    double threshold;       /**< For gpyr_rule_mean() and your own rules; 0 for none. */
    int64_t target_regions; /**< gpyr_round_merge() stops at this many regions; 0 for 1. */
    gpyr_encoding encoding; /**< Of the result, not of what a rule sees; implicit by default. */
    gpyr_prepare *prepare;  /**< Or NULL. */
    void *user;             /**< For `rule` and `prepare`. */
    uint64_t reserved[8];   /**< Zeros: room for later fields. */
} gpyr_irregular_options;

/** Two regions that share pixel facets. The outside has no contacts. */
typedef struct gpyr_adjacency {
    int64_t a;       /**< The region with the smaller number. */
    int64_t b;       /**< The other. */
    int64_t size;    /**< How many pixel facets they share. */
    double contrast; /**< The least Euclidean distance between the values across one of those. */
} gpyr_adjacency;

/** The top level as a rule sees it, valid until the rule returns. Only the library makes one.
 * Arrays by region run from 1 to `region_count`. */
struct gpyr_round {
    int number;                            /**< Of the round, from 1. */
    const gpyr_irregular_options *options; /**< As given; never NULL. */
    const gpyr_pyramid *pyramid;           /**< The levels so far. */
    int level;                             /**< The top one. */
    const gpyr_map *map;                   /**< Its map, with its attributes. */
    gpyr_kernel *kernel;                   /**< A kernel of that map, empty at first. */
    int channels;                          /**< Values in a pixel. */
    int64_t region_count;                  /**< Regions, the outside apart. */
    const int64_t *size;                   /**< By region, its number of pixels. */
    const double *mean;                    /**< At `region * channels + channel`, its mean. */
    const double *variance;                /**< By region, summed over the channels. */
    const gpyr_adjacency *contacts;        /**< Each adjacent pair once, in order of `a`. */
    int64_t contact_count;                 /**< How many there are. */
};

/** Builds the pyramid of an image of any dimension, type and number of channels, and keeps a copy
 * of the samples. #GPYR_ERROR_ARGUMENT for an unknown rule name, a negative threshold or target,
 * or a sample that is NaN or beyond 1e100 in magnitude; #GPYR_ERROR_LIMIT if the dart limit of the
 * grid is above #GPYR_MAX_STORED_DARTS. Linear in the darts of all levels, plus O(pixels) and the
 * rule's own cost in each round. */
GPYR_API gpyr_status gpyr_irregular_build(gpyr_context *context, const gpyr_image *image,
                                          const gpyr_irregular_options *options,
                                          gpyr_pyramid **pyramid);

/** Makes an irregular pyramid that has only its base, in the explicit encoding, ready for
 * gpyr_pyramid_push(). Errors as for gpyr_irregular_build(). O(pixels). */
GPYR_API gpyr_status gpyr_irregular_create(gpyr_context *context, const gpyr_image *image,
                                           gpyr_pyramid **pyramid);

/** Draws a level with each region in its mean colour, in the layout of the input; integer samples
 * are rounded to the nearest. #GPYR_ERROR_ARGUMENT for another scheme. O(pixels). */
GPYR_API gpyr_status gpyr_irregular_draw_means(gpyr_context *context, const gpyr_pyramid *pyramid,
                                               int level, gpyr_image **image);

/** Merges the two regions of a contact, given by its index. When the rule returns, every facet
 * between regions that it has merged, directly or through others, is marked for removal; the build
 * fails with #GPYR_ERROR_PRECONDITION if one overlaps another cell of the kernel. Returns false,
 * and does nothing, if the two are merged already or the target is reached. Nearly O(1). */
GPYR_API bool gpyr_round_merge(gpyr_round *round, int64_t contact);

/** The smallest region that gpyr_round_merge() has so far merged with this one. Nearly O(1). */
GPYR_API int64_t gpyr_round_group(gpyr_round *round, int64_t region);

/** The Euclidean distance between the means of two regions; NaN if either does not exist.
 * O(channels). */
GPYR_API double gpyr_round_distance(const gpyr_round *round, int64_t a, int64_t b);

/** A number in [0, 1) from the stream that the seed fixes. O(1). */
GPYR_API double gpyr_round_random(gpyr_round *round);

/** Memory for `count` items, set to zeros, that the library releases when the rule returns. If it
 * is NULL, the context holds the message and the rule should return #GPYR_ERROR_MEMORY. O(count).
 */
GPYR_API void *gpyr_round_allocate(gpyr_context *context, gpyr_round *round, int64_t count,
                                   size_t size);

/** Merges each region across its contact of least `cost`, an array by contact. Of equal costs the
 * first is taken, and one of INFINITY never is. Where a target is set, the cheapest go first.
 * #GPYR_ERROR_ARGUMENT if a cost is NaN. O(contacts), plus a sort of the regions for a target. */
GPYR_API gpyr_status gpyr_round_merge_cheapest(gpyr_context *context, gpyr_round *round,
                                               const double *cost);

/** Decimates by a maximal independent set. In decreasing order of `priority`, an array by region,
 * each region survives unless a neighbour has; ties are broken at random. The others merge with
 * the surviving neighbour of nearest mean. If fewer than one region in eight would go, survivors
 * left alone merge with their nearest neighbour too, which keeps the height logarithmic.
 * #GPYR_ERROR_ARGUMENT if a priority is NaN. O(contacts + regions log regions). */
GPYR_API gpyr_status gpyr_round_decimate(gpyr_context *context, gpyr_round *round,
                                         const double *priority);

/** The name of a built-in rule, counting from 0, or NULL past the last. O(1). */
GPYR_API const char *gpyr_rule_name(int index);

/** "components": merges neighbours of exactly equal value. O(contacts). */
GPYR_API gpyr_status gpyr_rule_components(gpyr_context *context, gpyr_round *round);

/** "mean": merges neighbours whose means are within the threshold, first those that add least to
 * the squared error, until none is left or the target is reached. With neither a threshold nor a
 * target, the threshold is half the image's standard deviation. O(contacts log contacts). */
GPYR_API gpyr_status gpyr_rule_mean(gpyr_context *context, gpyr_round *round);

/** "stochastic": Meer's decimation, gpyr_round_decimate() with random priorities, at its cost. */
GPYR_API gpyr_status gpyr_rule_stochastic(gpyr_context *context, gpyr_round *round);

/** "adaptive": Jolion and Montanvert's decimation, gpyr_round_decimate() in which the regions
 * whose neighbourhoods have the least variance survive, at its cost. */
GPYR_API gpyr_status gpyr_rule_adaptive(gpyr_context *context, gpyr_round *round);

/** "boruvka": each region merges across its contact of least contrast, so regions are the trees
 * of a minimum spanning forest of the pixels. O(contacts). */
GPYR_API gpyr_status gpyr_rule_boruvka(gpyr_context *context, gpyr_round *round);

#endif
