/* Joining facets into contacts, and contacts into components.
 *
 * Two passes go over the ridges, each with a union-find that threads share. The first joins the
 * facets at a ridge that has just two; the second joins the contacts at a ridge that has more. A
 * root is the smallest of its set, so one scan then numbers the sets, alike on any number of
 * threads.
 *
 * Most joins are spared. Each facet starts in the set of the one before it along the first axis
 * that it lies along, if the border is flat there; and a ridge that repeats the one before it has
 * nothing to add. */
#include "levels/regions/borders.h"
#include "levels/regions/measures.h"

/* Of 64 pointels, those with a facet across an axis. */
static inline uint64_t facets_across(const gp_borders *borders, int64_t block, int axis) {
    return gp_mask(borders->matrix + block, (uint8_t)(GP_FACET << axis));
}

GP_CLONED static void link_flats(const gp_borders *borders, void *user, int64_t begin,
                                 int64_t end) {
    (void)user;
    const int64_t *stride = borders->lattice->stride;
    for (int64_t block = begin; block < end; block += GP_MASK_WIDTH) {
        for (int axis = 0; axis < borders->lattice->dimension; axis++) {
            const int along = axis == 0;
            uint64_t flats = facets_across(borders, block, axis) & gp_first_bits(end - block) &
                             ~facets_across(borders, block, along) &
                             ~facets_across(borders, block - stride[axis], along);
            for (; flats; flats &= flats - 1) {
                const int64_t pointel = block + __builtin_ctzll(flats);
                const uint32_t facet = gp_facet_number(borders, pointel, axis);
                borders->contact[facet] =
                    facet - gp_facet_number(borders, pointel - stride[along], axis);
            }
        }
    }
}

/* Of 64 ridges across axes a < b, those with the regions of the one before them along the first of
 * the other axes. */
static inline uint64_t repeated_ridges(const gp_borders *borders, int64_t block, int a, int b) {
    const int64_t *stride = borders->lattice->stride;
    const int along = a > 0 ? 0 : b > 1 ? 1 : 2;
    if (along == borders->lattice->dimension) {
        return 0;
    }
    return ~(facets_across(borders, block, along) |
             facets_across(borders, block - stride[a], along) |
             facets_across(borders, block - stride[b], along) |
             facets_across(borders, block - stride[a] - stride[b], along));
}

/* Joins the facets or the contacts at the ridges across two axes, from 64 pointels on. */
static inline void join_at_ridges(const gp_borders *borders, int64_t block, uint64_t within, int a,
                                  int b, bool junctions) {
    const int axis[4] = {a, a, b, b};
    const int64_t back[4] = {0, borders->lattice->stride[b], 0, borders->lattice->stride[a]};
    uint64_t has[4];
    for (int k = 0; k < 4; k++) {
        has[k] = facets_across(borders, block - back[k], axis[k]);
    }
    const uint64_t many =
        (has[0] & has[1] & (has[2] | has[3])) | (has[2] & has[3] & (has[0] | has[1]));
    uint64_t ridges = within & (junctions ? many : (has[0] | has[1] | has[2]) & ~many);
    const uint64_t repeated = ridges ? repeated_ridges(borders, block, a, b) : 0;
    if (junctions || a > 0) {
        ridges &= ~repeated;
    } else { /* link_flats() went along x, and for facets across x along y */
        ridges &= ~(has[2] & has[3]) & ~(has[0] & has[1] & (b == 1 ? UINT64_MAX : repeated));
    }
    for (; ridges; ridges &= ridges - 1) {
        const int i = __builtin_ctzll(ridges);
        uint64_t around = (has[0] >> i & 1) | (has[1] >> i & 1) << 1 | (has[2] >> i & 1) << 2 |
                          (has[3] >> i & 1) << 3;
        int k = __builtin_ctzll(around);
        const uint32_t first = gp_facet_number(borders, block + i - back[k], axis[k]);
        while ((around &= around - 1) != 0) {
            k = __builtin_ctzll(around);
            const uint32_t other = gp_facet_number(borders, block + i - back[k], axis[k]);
            if (junctions) {
                gp_shared_join(borders->component, borders->contact[first],
                               borders->contact[other]);
            } else {
                gp_shared_join(borders->contact, first, other);
            }
        }
    }
}

/* `user` tells whether the ridges to do are those of more than two facets, or those of two. */
GP_CLONED static void join_ridges(const gp_borders *borders, void *user, int64_t begin,
                                  int64_t end) {
    for (int64_t block = begin; block < end; block += GP_MASK_WIDTH) {
        for (int b = 1; b < borders->lattice->dimension; b++) {
            for (int a = 0; a < b; a++) {
                join_at_ridges(borders, block, gp_first_bits(end - block), a, b,
                               *(const bool *)user);
            }
        }
    }
}

GP_CLONED static void measure_contacts(const gp_borders *borders, void *user, int64_t begin,
                                       int64_t end) {
    (void)user;
    const uint32_t *contact = borders->contact + borders->facets_before[begin / 8];
    for (int64_t block = begin; block < end; block += 8) {
        for (uint64_t bits = gp_word(borders->matrix + block); bits; bits &= bits - 1) {
            if (borders->by_axis) {
                borders->by_axis[(int64_t)*contact * borders->lattice->dimension +
                                 __builtin_ctzll(bits) % 8]++;
            }
            gp_contact *own = &borders->contacts[*contact++];
            if (own->size++ == 0) {
                const int bit = __builtin_ctzll(bits);
                const uint32_t *after = borders->region + block + bit / 8;
                own->region[0] = after[-borders->lattice->stride[bit % 8]];
                own->region[1] = *after;
            }
        }
    }
}

static gpyr_status find_contacts(gpyr_context *context, const gp_metadata *metadata,
                                 gp_borders *borders) {
    uint32_t *contact = borders->contact =
        gp_alloc_zeroed(context, borders->facet_count, sizeof *contact);
    if (!contact) {
        return GPYR_ERROR_MEMORY;
    }
    const int n = borders->lattice->dimension;
    GP_TRY(n > 1 ? gp_borders_share(context, borders, "following borders", link_flats, NULL)
                 : GPYR_OK);
    GP_TRY(gp_borders_share(context, borders, "finding contacts", join_ridges, &(bool){false}));
    uint32_t count = 0;
    for (int64_t facet = 0; facet < borders->facet_count; facet++) {
        const uint32_t back = contact[facet];
        contact[facet] = count; /* what a root reads back */
        contact[facet] = contact[facet - back];
        count += back == 0;
    }
    borders->contact_count = count;
    bool unequal = false;
    for (int axis = 0; axis < n; axis++) {
        borders->facet_measures[axis] = gp_pixel_measure(metadata, n, axis);
        unequal |= borders->facet_measures[axis] != borders->facet_measures[0];
    }
    if (unequal) {
        borders->by_axis = gp_alloc_zeroed(context, count, (size_t)n * sizeof(uint32_t));
        GP_TRY(borders->by_axis ? GPYR_OK : GPYR_ERROR_MEMORY);
    }
    borders->contacts = gp_alloc_zeroed(context, count, sizeof *borders->contacts);
    return borders->contacts
               ? gp_borders_visit(context, borders, "measuring contacts", measure_contacts, NULL)
               : GPYR_ERROR_MEMORY;
}

static gpyr_status find_components(gpyr_context *context, gp_borders *borders) {
    uint32_t *component = borders->component =
        gp_alloc_zeroed(context, borders->contact_count, sizeof *component);
    if (!component) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_borders_share(context, borders, "finding holes", join_ridges, &(bool){true}));
    for (uint32_t contact = 0; contact < borders->contact_count; contact++) {
        const uint32_t back = component[contact];
        const uint32_t first = back == 0 ? contact : component[contact - back];
        /* On a line no region lies around another, so all are in the outside's one hole. */
        component[contact] = borders->lattice->dimension > 1 ? first : 0;
    }
    return GPYR_OK;
}

gpyr_status gp_borders_find(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_borders *borders) {
    GP_TRY(gp_borders_find_facets(context, pyramid, level, borders));
    GP_TRY(find_contacts(context, &gp_frame_of(pyramid)->metadata, borders));
    GP_TRY(find_components(context, borders));
    return borders->lattice->dimension == 3 ? gp_borders_measure_curvature(context, borders)
                                            : GPYR_OK;
}

void gp_borders_release(gp_borders *borders) {
    gp_free(borders->padded);
    gp_boundary_free(borders->lattice, borders->matrix);
    gp_free(borders->facets_before);
    gp_free(borders->contact);
    gp_free(borders->contacts);
    gp_free(borders->by_axis);
    gp_free(borders->component);
    gp_free(borders->curvature);
}
