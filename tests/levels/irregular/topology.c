/* Holes, tunnels and contacts, against Betti numbers that are computed from scratch. */
#include "tests/levels/irregular/fixtures.h"

#include <gpyr/hierarchy.h>

/* An image in a margin of outside. */
enum { SIDE = 10, SITES = SIDE * SIDE * SIDE };

typedef struct grid {
    int n;
    uint32_t regions[SITES];
} grid;

static const int strides[] = {1, SIDE, SIDE *SIDE};

static grid grid_of(gpyr_image *drawn) {
    const gpyr_layout *layout = gpyr_image_layout(drawn);
    grid g = {.n = layout->dimension};
    for (int64_t pixel = 0; pixel < gpyr_image_pixel_count(drawn); pixel++) {
        int64_t site = 0, rest = pixel;
        for (int axis = 0; axis < g.n; rest /= layout->shape[g.n - 1 - axis++]) {
            site += (rest % layout->shape[g.n - 1 - axis] + 1) * strides[axis];
        }
        g.regions[site] = ((const uint32_t *)gpyr_image_samples(drawn))[pixel];
    }
    gpyr_image_free(drawn);
    return g;
}

static int sites_of(const grid *g) {
    return g->n == 2 ? SIDE * SIDE : SITES;
}

static int corner(int bits) {
    return (bits & 1) + (bits >> 1 & 1) * SIDE + (bits >> 2) * SIDE * SIDE;
}

/* The pieces of what is not inside; neighbours are off along at most `reach` axes. Steps that wrap
 * only lead from margin to margin. */
static uint32_t *pieces_of_rest(const grid *g, const bool *inside, int reach) {
    uint32_t *pieces = gp_forest_create(NULL, SITES);
    for (int k = g->n == 2 ? 9 : 0; k < 13; k++) {
        const int x = k % 3 - 1, y = k / 3 % 3 - 1, z = k / 9 - 1;
        const int back = -(x + SIDE * (y + SIDE * z));
        for (int site = back; site < sites_of(g) && x * x + y * y + z * z <= reach; site++) {
            if (!inside[site] && !inside[site - back]) {
                gp_forest_join(pieces, (uint32_t)site, (uint32_t)(site - back));
            }
        }
    }
    return pieces;
}

/* Of the union of two regions, by its Euler characteristic and the pieces of the rest. */
static gpyr_topology betti(const grid *g, int64_t a, int64_t b, bool by_corners) {
    bool inside[SITES + SIDE * SIDE + SIDE + 1] = {0};
    for (int site = 0; site < sites_of(g); site++) {
        inside[site] = g->regions[site] == a || g->regions[site] == b;
    }
    uint32_t *pieces = pieces_of_rest(g, inside, by_corners ? 3 : 2);
    int64_t euler = 0, holes = -1;
    for (int site = 0; site < sites_of(g); site++) {
        static const int blocks[] = {0x01, 0x03, 0x05, 0x0f, 0x11, 0x33, 0x55, 0xff};
        int cube = 0;
        for (int bits = 0; bits < 8; bits++) {
            cube |= inside[site + corner(bits)] << bits;
        }
        for (int k = 0; k < 8 && cube; k++) {
            euler += (cube & blocks[k]) != blocks[k] ? 0 : __builtin_parity(k) ? -1 : 1;
            euler += !by_corners && k < 4 && cube == (0xff ^ 1 << k ^ 0x80 >> k);
        }
        holes += !inside[site] && pieces[site] == (uint32_t)site;
    }
    gp_free(pieces);
    return (gpyr_topology){holes, 1 + (g->n == 2 ? -holes : holes) - euler};
}

static bool encloses(const grid *g, int64_t outer, int64_t inner) {
    bool inside[SITES] = {0}, enclosed = false;
    for (int site = 0; site < sites_of(g); site++) {
        inside[site] = g->regions[site] == outer;
    }
    uint32_t *pieces = pieces_of_rest(g, inside, 2);
    for (int site = 0; site < sites_of(g); site++) {
        enclosed |= g->regions[site] == inner && gp_forest_find(pieces, (uint32_t)site) != 0;
    }
    gp_free(pieces);
    return enclosed;
}

/* The facets of a contact are one piece where they lie about a square of those two regions. */
static int64_t pieces_of_contact(const grid *g, int64_t a, int64_t b) {
    uint32_t *facets = gp_forest_create(NULL, 3 * SITES);
    int64_t count = 0;
    for (int k = 0; k < g->n * (sites_of(g) - strides[g->n - 1] - strides[g->n - 2]); k++) {
        const int site = k / g->n, u = k % g->n, v = (u + 1) % g->n;
        const int from[] = {site, site, site + strides[v], site + strides[u]};
        const int axes[] = {u, v, u, v};
        bool pure = true, between[4];
        for (int side = 0; side < 4; side++) {
            const uint32_t near = g->regions[from[side]];
            const uint32_t far = g->regions[from[side] + strides[axes[side]]];
            pure &= (near == a || near == b) && (far == a || far == b);
            between[side] = (near == a && far == b) || (near == b && far == a);
        }
        count += between[0];
        for (int pair = 0; pure && pair < 16; pair++) {
            count -= between[pair / 4] && between[pair % 4] &&
                     gp_forest_join(facets, (uint32_t)(3 * from[pair / 4] + axes[pair / 4]),
                                    (uint32_t)(3 * from[pair % 4] + axes[pair % 4]));
        }
    }
    gp_free(facets);
    return count;
}

static bool same(gpyr_topology a, gpyr_topology b) {
    return a.holes == b.holes && a.tunnels == b.tunnels;
}

typedef struct seen {
    int64_t holes, tunnels, enclosed, apart;
} seen;

/* Asks about a few contacts, and then grows the largest regions at random. */
static gpyr_status ask(gpyr_context *context, gpyr_round *round) {
    seen *all = round->options->user;
    gpyr_image *drawn = NULL;
    assert_ok(gpyr_pyramid_draw(context, round->pyramid, round->level, &drawn));
    const grid g = grid_of(drawn);
    for (int tries = 0; tries < 3 && round->contact_count > 0; tries++) {
        const int64_t contact = (int64_t)(gpyr_round_random(round) * (double)round->contact_count);
        const int64_t a = round->contacts[contact].a, b = round->contacts[contact].b;
        gpyr_union it;
        assert_ok(gpyr_round_union(context, round, contact, &it));
        require(same(it.whole, betti(&g, a, b, false)));
        require(same(it.parts[0], betti(&g, a, a, false)));
        require(same(it.parts[1], betti(&g, b, b, false)));
        require(it.encloses[0] == encloses(&g, a, b) && it.encloses[1] == encloses(&g, b, a));
        require(it.pieces == pieces_of_contact(&g, a, b));
        *all = (seen){all->holes + it.whole.holes, all->tunnels + it.whole.tunnels,
                      all->enclosed + it.encloses[0], all->apart + (it.pieces > 1)};
    }
    for (int64_t k = 0; k < round->contact_count; k++) {
        const double odds = round->size[round->contacts[k].a] > 20 ? 0.25 : 0.1;
        if (k == 0 || gpyr_round_random(round) < odds) {
            gpyr_round_merge(round, k);
        }
    }
    return GPYR_OK;
}

static gpyr_image *small_image(uint64_t seed, int n, int side) {
    return random_image(&seed, n, (int64_t[]){side, side, side}, 50, 20);
}

Test(topology, a_rule_is_told_what_a_union_would_be) {
    for (int n = 2; n <= 3; n++) {
        seen all = {0};
        for (uint64_t seed = 0; seed < 12; seed++) {
            gpyr_image *image = small_image(seed, n, n == 2 ? 8 : 6);
            gpyr_pyramid_free(
                build(image, (gpyr_irregular_options){.rule = ask, .seed = seed, .user = &all}));
            gpyr_image_free(image);
        }
        cr_assert(all.holes && all.enclosed && all.apart && (n == 2 || all.tunnels));
    }
}

/* Each merge is checked on the cut that it makes, under both readings of the rest. */
static int64_t count_gains(const gpyr_pyramid *pyramid, bool holes, bool tunnels) {
    int64_t gains = 0;
    grid before = {0};
    for (int64_t count = gpyr_pyramid_region_count(pyramid, 0) * 2 / 5;
         count >= gpyr_pyramid_region_count(pyramid, top_of(pyramid)); count--) {
        gpyr_image *drawn = NULL;
        assert_ok(gpyr_irregular_draw_cut(test_context(), pyramid, count, &drawn));
        const grid after = grid_of(drawn);
        int site = 0;
        while (before.n && before.regions[site] == after.regions[site]) {
            site++;
        }
        for (int reading = 0; before.n && reading < after.n - 1; reading++) {
            const uint32_t a = after.regions[site], b = before.regions[site];
            const gpyr_topology whole = betti(&before, a, b, reading);
            if (whole.holes + whole.tunnels > 0) {
                const gpyr_topology first = betti(&before, a, a, reading);
                const gpyr_topology second = betti(&before, b, b, reading);
                gains += (holes && whole.holes > first.holes + second.holes) ||
                         (tunnels && whole.tunnels > first.tunnels + second.tunnels);
            }
        }
        before = after;
    }
    return gains;
}

Test(topology, no_rule_gains_what_is_forbidden) {
    int64_t free_gains = 0;
    for (int rule = 0; gpyr_rule_name(rule); rule++) {
        for (int kind = 0; kind < 4; kind++) {
            gpyr_image *image =
                small_image(4 * (uint64_t)rule + (uint64_t)kind, kind ? 3 : 2, kind ? 5 : 8);
            gpyr_irregular_options options = {.rule_name = gpyr_rule_name(rule),
                                              .target_regions = 1};
            gpyr_pyramid *unbound = build(image, options);
            options.no_holes = kind != 2;
            options.no_tunnels = kind >= 2;
            gpyr_pyramid *bound = build(image, options);
            cr_assert_eq(count_gains(bound, options.no_holes, options.no_tunnels), 0, "%s %d",
                         options.rule_name, kind);
            cr_assert(rule == 0 || gpyr_pyramid_region_count(bound, top_of(bound)) < 8, "%s %d",
                      options.rule_name, kind);
            free_gains += kind % 3 == 0 ? count_gains(unbound, true, true) : 0;
            gpyr_pyramid_free(unbound);
            gpyr_pyramid_free(bound);
            gpyr_image_free(image);
        }
    }
    cr_assert_gt(free_gains, 10, "the images must tempt the rules");
}

Test(topology, a_start_keeps_its_holes_and_other_dimensions_are_refused) {
    gpyr_image *ring = image_from_text("1112/1012/1112"), *line = float_image(1, 1, 1);
    gpyr_irregular_options options = {.start = ring, .no_holes = true};
    gpyr_pyramid *pyramid = build(ring, options);
    cr_assert(gpyr_pyramid_region_count(pyramid, 1) == 3 &&
              gpyr_pyramid_region_count(pyramid, top_of(pyramid)) == 1);
    gpyr_pyramid_free(pyramid);
    options.start = NULL;
    assert_fails(gpyr_irregular_build(test_context(), line, &options, &pyramid),
                 GPYR_ERROR_ARGUMENT, "2D and 3D");
    gpyr_image_free(ring);
    gpyr_image_free(line);
}
