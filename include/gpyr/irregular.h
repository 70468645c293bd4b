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
 *
 * Each pixel facet has a *value*: the Euclidean distance between the two pixels or, if a boundary
 * image is given, the mean of that image at the two. The pyramid keeps the order and the cost of
 * its merges; see <gpyr/hierarchy.h>.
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

/** The same, with the pyramid, which has only its base so far, and the image. */
typedef gpyr_status gpyr_setup(gpyr_context *context, void *user, const gpyr_pyramid *pyramid,
                               const gpyr_image *image, gpyr_map *base);

/** The values of the pixel facets of a contact. */
typedef struct gpyr_values {
    double least;    /**< The least. */
    double mean;     /**< Their mean. */
    double greatest; /**< The greatest. */
} gpyr_values;

/** Two regions that touch, as a #gpyr_cost sees them. Only the library makes one. */
typedef struct gpyr_pair {
    int channels;          /**< Values in a pixel. */
    int64_t size[2];       /**< The pixels of each region. */
    const double *mean[2]; /**< Its mean, by channel. */
    double variance[2];    /**< Its variance, summed over the channels. */
    int64_t contact_size;  /**< The pixel facets that they share. */
    gpyr_values values;    /**< The values of those. */
    uint64_t reserved[4];  /**< Zeros: room for later fields. */
} gpyr_pair;

/** What merging two regions costs. The cheapest pair of all merges, the costs about their union
 * are asked for again, and so on. INFINITY keeps a pair apart; NaN is #GPYR_ERROR_ARGUMENT. */
typedef double gpyr_cost(void *user, const gpyr_pair *pair);

/** What a basin of the rule "watershed" is measured by. */
typedef enum gpyr_extinction {
    GPYR_BY_VOLUME = 0,  /**< The water that it holds. */
    GPYR_BY_AREA = 1,    /**< Its pixels. */
    GPYR_BY_DYNAMICS = 2 /**< Its depth. */
} gpyr_extinction;

/** Options of gpyr_irregular_build(). */
typedef struct gpyr_irregular_options {
    gpyr_rule *rule;        /**< The rule; NULL to go by `rule_name`. */
    const char *rule_name;  /**< One of gpyr_rule_name(); NULL for "boruvka". */
    uint64_t seed;          /**< Fixes every random choice. */
    double threshold;       /**< The greatest cost, or distance for "mean"; 0 for none. */
    int64_t target_regions; /**< gpyr_round_merge() stops at this many regions; 0 for 1. */
    gpyr_encoding encoding; /**< Of the result, not of what a rule sees; implicit by default. */
    gpyr_prepare *prepare;  /**< Or NULL. */
    void *user;             /**< For `rule`, `cost`, `prepare` and `setup`. */
    gpyr_cost *cost;        /**< In place of a rule, or NULL. */
    gpyr_setup *setup;      /**< Called after `prepare`, or NULL. */
    /** Labels of the image's shape, or NULL. Round 1 then merges neighbours of equal label, at no
     * cost and whatever the target and the constraints. */
    const gpyr_image *start;
    /** One channel of the image's shape, high at borders and nowhere negative, or NULL. */
    const gpyr_image *boundary;
    gpyr_extinction extinction; /**< For "watershed". */
    bool lab;                   /**< Rules see sRGB or grey samples as CIELAB. */
    /** No union has more holes (in 3D, cavities) than its two parts together. For 2D and 3D. */
    bool no_holes;
    bool no_tunnels;      /**< The same for tunnels, in 3D. */
    uint64_t reserved[3]; /**< Zeros: room for later fields. */
} gpyr_irregular_options;

/** Two regions that share pixel facets. The outside has no contacts. */
typedef struct gpyr_adjacency {
    int64_t a;       /**< The region with the smaller number. */
    int64_t b;       /**< The other. */
    int64_t size;    /**< How many pixel facets they share. */
    double contrast; /**< The least value of those. */
} gpyr_adjacency;

/** The Betti numbers of a region, as its map has them. */
typedef struct gpyr_topology {
    int64_t holes;   /**< The pieces of the rest that it encloses: in 3D, its cavities. */
    int64_t tunnels; /**< 0 in 2D. */
} gpyr_topology;

/** What merging across a contact would make. Index 0 is its region `a`, and 1 is `b`. */
typedef struct gpyr_union {
    int64_t pieces;         /**< In how many separate pieces the two touch. */
    gpyr_topology parts[2]; /**< Of each. */
    gpyr_topology whole;    /**< Of their union. */
    bool encloses[2];       /**< Whether each has the other in one of its holes. */
    uint64_t reserved[2];   /**< Zeros: room for later fields. */
} gpyr_union;

/** The top level as a rule sees it, valid until the rule returns. Only the library makes one.
 * Arrays by region run from 1 to `region_count`. */
struct gpyr_round {
    int number;                            /**< Of the round, from 1. */
    const gpyr_irregular_options *options; /**< As given; never NULL. */
    const gpyr_pyramid *pyramid;           /**< The levels so far. */
    int level;                             /**< The top one. */
    const gpyr_map *map;                   /**< Its map, with its attributes; ids may have gaps. */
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
 * a sample that is NaN or beyond 1e100 in magnitude, or an option that does not suit the image or
 * the rule. O(pixels) and the rule's own cost in each round, in 2D and 3D, as long as rules only
 * merge, the base has no attributes and the encoding is implicit; #GPYR_ERROR_LIMIT beyond about
 * 23000^2 or 709^3 pixels. Otherwise linear in the darts of all levels too, and the dart limit of
 * the grid may not be above #GPYR_MAX_STORED_DARTS. */
GPYR_API gpyr_status gpyr_irregular_build(gpyr_context *context, const gpyr_image *image,
                                          const gpyr_irregular_options *options,
                                          gpyr_pyramid **pyramid);

/** Makes an irregular pyramid that has only its base, in the explicit encoding, ready for
 * gpyr_pyramid_push(). Errors as for gpyr_irregular_build(). O(pixels). */
GPYR_API gpyr_status gpyr_irregular_create(gpyr_context *context, const gpyr_image *image,
                                           gpyr_pyramid **pyramid);

/** The pyramid's copy of its image, or NULL for another scheme. O(1). */
GPYR_API const gpyr_image *gpyr_irregular_image(const gpyr_pyramid *pyramid);

/** Draws a level with each region in its mean colour, in the layout of the input; integer samples
 * are rounded to the nearest. #GPYR_ERROR_ARGUMENT for another scheme. O(pixels). */
GPYR_API gpyr_status gpyr_irregular_draw_means(gpyr_context *context, const gpyr_pyramid *pyramid,
                                               int level, gpyr_image **image);

/** Merges the two regions of a contact, given by its index. When the rule returns, every facet
 * between regions that it has merged, directly or through others, is marked for removal; the build
 * fails with #GPYR_ERROR_PRECONDITION if one overlaps another cell of the kernel. Returns false,
 * and does nothing, if the two are merged already, the target is reached or a constraint forbids
 * it. The merge is recorded with the contact's contrast as its cost. Nearly O(1); under a
 * constraint, as gpyr_round_union(). */
GPYR_API bool gpyr_round_merge(gpyr_round *round, int64_t contact);

/** The same, recorded with this cost; false if that is NaN. Nearly O(1), as above. */
GPYR_API bool gpyr_round_merge_at(gpyr_round *round, int64_t contact, double cost);

/** Merges across every contact that is `chosen`, cheapest first. Both arrays are by contact, and
 * `cost` may be NULL for the contrasts. #GPYR_ERROR_ARGUMENT if a cost is NaN. O(contacts). */
GPYR_API gpyr_status gpyr_round_merge_chosen(gpyr_context *context, gpyr_round *round,
                                             const bool *chosen, const double *cost);

/** By contact, the least, mean and greatest value of its facets. Valid as the round is. O(1). */
GPYR_API const gpyr_values *gpyr_round_values(const gpyr_round *round);

/** The contact of two regions, in either order, or #GPYR_NONE. O(log contacts), plus the contacts
 * of the smaller number. */
GPYR_API int64_t gpyr_round_contact(const gpyr_round *round, int64_t a, int64_t b);

/** The contact in which the facet of a dart of the round's map lies, or #GPYR_NONE, as on the frame
 * of the image. O(levels), plus gpyr_round_contact(). */
GPYR_API int64_t gpyr_round_dart_contact(const gpyr_round *round, gpyr_dart dart);

/** Gives an array by contact, valid as the round is, of its first dart on the side of `a`;
 * #GPYR_NONE where a contraction has left none. The first call of a round costs
 * gpyr_round_dart_contact() for each dart, and the others O(1). */
GPYR_API gpyr_status gpyr_round_contact_darts(gpyr_context *context, gpyr_round *round,
                                              const gpyr_dart **darts);

/** Tells what merging across a contact would make, taking regions with all that the round has
 * merged with them so far; if that makes the two one, `pieces` is 0. #GPYR_ERROR_ARGUMENT for an
 * unknown contact, or unless the image is 2D or 3D. Costs the pixels of the smaller region, and
 * where the other has holes or tunnels a search of up to O(pixels). The merges since the last call
 * cost as much each. */
GPYR_API gpyr_status gpyr_round_union(gpyr_context *context, gpyr_round *round, int64_t contact,
                                      gpyr_union *result);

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
 * first is taken, and one of INFINITY never is, nor one that a constraint forbids. The cheapest go
 * first. #GPYR_ERROR_ARGUMENT if a cost is NaN. O(contacts). */
GPYR_API gpyr_status gpyr_round_merge_cheapest(gpyr_context *context, gpyr_round *round,
                                               const double *cost);

/** Decimates by a maximal independent set. In decreasing order of `priority`, an array by region,
 * each region survives unless a neighbour has; ties are broken at random. The others merge with
 * the surviving neighbour of nearest mean. If fewer than one region in eight would go, survivors
 * left alone merge with their nearest neighbour too, which keeps the height logarithmic.
 * #GPYR_ERROR_ARGUMENT if a priority is NaN. O(contacts + regions log regions). */
GPYR_API gpyr_status gpyr_round_decimate(gpyr_context *context, gpyr_round *round,
                                         const double *priority);

/** The name of a built-in rule, counting from 0, or NULL past the last. "segment", "watershed",
 * "ward", "mumford-shah" and "boundary" order all merges at once, so they have a name but no
 * function; each of their rounds halves the regions. O(1). */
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
