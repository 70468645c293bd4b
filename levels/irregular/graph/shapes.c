/* The Betti numbers of a union, from those of its parts and a visit to the smaller part.
 *
 * Pixels join by their facets, so a region has the shape of the complex with a vertex for each
 * pixel, and an edge, a square or a cube for each block of 2, 4 or 8. The Euler characteristic of a
 * union is that of its parts plus the blocks that have pixels of both, which in 2D gives its holes.
 *
 * In 3D the cavities are needed too. The smaller part lies in one piece of the rest of the larger,
 * and cuts it into as many as there are about it. If the larger has no tunnel, pieces that are
 * apart there are apart everywhere (Mayer and Vietoris); otherwise they are flooded side by side
 * until only one still grows.
 *
 * The rest can be read in two ways. In the map, voxels that share only a corner do not touch
 * (18-adjacency); for most other tools they do (26-adjacency). A constraint holds in both. */
#include "levels/irregular/graph/shapes.h"

#include <string.h>

enum { AS_MAP, BY_CORNERS, READINGS, MIDDLE = 13, AROUND = 27 };

typedef struct betti {
    int32_t holes, tunnels;
} betti;

typedef struct shape {
    uint32_t size;
    betti as[READINGS];
} shape;

/* An entry of a flood; the roots of a union-find of them stand for its pieces. */
typedef struct drop {
    uint32_t site;
    uint32_t waiting; /* entries of the piece not yet spread from; the outside always has one */
    bool touches;     /* the part that is flooded about */
} drop;

/* Arrays are by *site*: the pixels, with a margin of one for the outside. */
struct gp_shapes {
    const gp_lattice *lattice;
    const gp_merges *merges;
    int64_t followed;
    int64_t stride[3];
    int first, last; /* the neighbours are those of [first, last) in a 3 x 3 x 3 block */
    int32_t offsets[AROUND];
    uint32_t blocks[AROUND]; /* the neighbours in the block from the middle to each */
    int steps[AROUND];       /* how many axes each is off along */
    uint32_t *owner;         /* a site of its region, or 0 outside */
    uint32_t *next;          /* a ring through the region */
    shape *shapes;           /* at owners */
    uint32_t *entry;         /* 1 + its index in `drops`, or 0 */
    drop *drops;
    uint32_t *forest;
    /* The last union that was allowed, which is usually the next merge. */
    uint32_t known[2];
    shape known_shape;
};

static int along(int neighbour, int axis) {
    return neighbour / (axis == 0 ? 1 : axis == 1 ? 3 : 9) % 3 - 1;
}

static uint32_t site_of(const gp_shapes *s, int64_t pixel) {
    int64_t site = 0;
    for (int axis = 0; axis < s->lattice->dimension; axis++) {
        site += (pixel % s->lattice->size[axis] + 1) * s->stride[axis];
        pixel /= s->lattice->size[axis];
    }
    return (uint32_t)site;
}

static void tabulate(gp_shapes *s) {
    for (int k = s->first; k < s->last; k++) {
        for (int axis = 0; axis < 3; axis++) {
            s->offsets[k] += (int32_t)(along(k, axis) * s->stride[axis]);
            s->steps[k] += along(k, axis) != 0;
        }
        for (int j = 0; j < AROUND; j++) {
            bool inside = true;
            for (int axis = 0; axis < 3; axis++) {
                inside &= along(j, axis) == 0 || along(j, axis) == along(k, axis);
            }
            s->blocks[k] |= (uint32_t)inside << j;
        }
    }
}

gpyr_status gp_shapes_create(gpyr_context *context, const gp_lattice *lattice,
                             const gp_merges *merges, gp_shapes **shapes) {
    const int n = lattice->dimension;
    if (n != 2 && n != 3) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "holes and tunnels are known in 2D and 3D, and the image is %dD", n);
    }
    gp_shapes model = {.lattice = lattice, .merges = merges, .first = n == 2 ? 9 : 0};
    model.last = AROUND - model.first;
    int64_t sites = 1;
    for (int axis = 0; axis < n; axis++) {
        model.stride[axis] = sites;
        sites *= lattice->size[axis] + 2;
    }
    tabulate(&model);
    gp_shapes *s = gp_duplicate(context, &model, 1, sizeof model);
    if (!s) {
        return GPYR_ERROR_MEMORY;
    }
    s->owner = gp_alloc_zeroed(context, sites, sizeof *s->owner);
    s->next = gp_forest_create(context, sites);
    s->shapes = gp_alloc_zeroed(context, sites, sizeof *s->shapes);
    s->entry = gp_alloc_zeroed(context, sites, sizeof *s->entry);
    s->drops = gp_alloc(context, lattice->pixels + 1, sizeof *s->drops);
    s->forest = gp_alloc(context, lattice->pixels + 1, sizeof *s->forest);
    if (!s->owner || !s->next || !s->shapes || !s->entry || !s->drops || !s->forest) {
        gp_shapes_free(s);
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t pixel = 0; pixel < lattice->pixels; pixel++) {
        const uint32_t site = site_of(s, pixel);
        s->owner[site] = site;
        s->shapes[site].size = 1;
    }
    *shapes = s;
    return GPYR_OK;
}

void gp_shapes_free(gp_shapes *s) {
    if (s) {
        gp_free(s->owner);
        gp_free(s->next);
        gp_free(s->shapes);
        gp_free(s->entry);
        gp_free(s->drops);
        gp_free(s->forest);
        gp_free(s);
    }
}

static inline uint32_t beside(const gp_shapes *s, uint32_t site, int k) {
    return site + (uint32_t)s->offsets[k];
}

/* Two regions by their owners. */
typedef struct couple {
    uint32_t large, small;
} couple;

#define EACH_SITE(site, s, owner)                                                                  \
    for (uint32_t site = (owner), more = 1; more;                                                  \
         (site) = (s)->next[site], more = (site) != (owner))

/* Whether the voxels of the cube towards a corner are all but two opposite ones. The map closes
 * that ring of six. */
static int is_ring(uint32_t voxels, uint32_t cube, int corner) {
    const uint32_t missing = cube & ~voxels;
    return gp_popcount(missing) == 2 &&
           __builtin_ctz(missing) + 31 - __builtin_clz(missing) == MIDDLE + corner;
}

/* What the blocks with pixels of both add to the Euler characteristic. Each is counted at the first
 * pixel that the smaller has in it. */
static void count_blocks(const gp_shapes *s, couple c, int64_t euler[READINGS]) {
    EACH_SITE(site, s, c.small) {
        uint32_t large = 0, small = 0;
        for (int k = s->first; k < s->last; k++) {
            large |= (uint32_t)(s->owner[beside(s, site, k)] == c.large) << k;
            small |= (uint32_t)(s->owner[beside(s, site, k)] == c.small) << k;
        }
        for (int k = s->first; k < s->last && large; k++) {
            const uint32_t block = s->blocks[k];
            if (!(block & large) || (block & small) % (1U << MIDDLE) != 0) {
                continue;
            }
            const int whole = (block & ~(large | small)) ? 0 : s->steps[k] % 2 ? -1 : 1;
            euler[BY_CORNERS] += whole;
            euler[AS_MAP] += whole;
            if (s->steps[k] == 3) {
                euler[AS_MAP] += is_ring(large | small, block, k) - is_ring(large, block, k) -
                                 is_ring(small, block, k);
            }
        }
    }
}

/* Entry 0 is the whole outside. */
typedef struct flood {
    gp_shapes *s;
    couple c;
    int reach; /* the most steps to a neighbour */
    uint32_t count, growing, touching;
} flood;

/* The entry of a site of the rest; it is made, as a piece of its own, if there is none. */
static inline uint32_t enter(flood *f, uint32_t site) {
    gp_shapes *s = f->s;
    if (s->owner[site] == 0) {
        f->growing += s->drops[0].waiting == 0;
        s->drops[0].waiting += s->drops[0].waiting == 0;
        return 0;
    }
    if (!s->entry[site]) {
        s->drops[f->count] = (drop){.site = site, .waiting = 1};
        s->forest[f->count] = f->count;
        s->entry[site] = ++f->count;
        f->growing++;
    }
    return s->entry[site] - 1;
}

static inline bool is_rest(const flood *f, uint32_t site) {
    return f->s->owner[site] != f->c.large && f->s->owner[site] != f->c.small;
}

static inline void connect(flood *f, uint32_t a, uint32_t b) {
    a = gp_forest_find(f->s->forest, a);
    b = gp_forest_find(f->s->forest, b);
    if (a != b) {
        drop *kept = &f->s->drops[gp_min(a, b)], *other = &f->s->drops[gp_max(a, b)];
        f->s->forest[gp_max(a, b)] = (uint32_t)gp_min(a, b);
        f->growing -= kept->waiting && other->waiting;
        f->touching -= kept->touches && other->touches;
        kept->waiting += other->waiting;
        kept->touches |= other->touches;
    }
}

/* Joins an entry to its neighbours: to all of them, or only to those that are entered. */
static void spread(flood *f, uint32_t at, bool onward) {
    gp_shapes *s = f->s;
    for (int k = s->first; k < s->last; k++) {
        const uint32_t site = beside(s, s->drops[at].site, k);
        if (s->steps[k] <= f->reach &&
            (s->entry[site] || s->owner[site] == 0 || (onward && is_rest(f, site)))) {
            connect(f, at, enter(f, site));
        }
    }
    if (onward) {
        f->growing -= --s->drops[gp_forest_find(s->forest, at)].waiting == 0;
    }
}

static flood start_flood(gp_shapes *s, couple c, int reading) {
    s->drops[0] = (drop){0};
    s->forest[0] = 0;
    return (flood){.s = s, .c = c, .reach = reading == AS_MAP ? 2 : 3, .count = 1};
}

static void drain(const flood *f) {
    for (uint32_t at = 1; at < f->count; at++) {
        f->s->entry[f->s->drops[at].site] = 0;
    }
}

/* The pieces of the rest of the union that the smaller part touches. */
static int32_t count_pieces_about(gp_shapes *s, couple c, int reading) {
    flood f = start_flood(s, c, reading);
    EACH_SITE(site, s, c.small) {
        for (int k = s->first; k < s->last; k++) {
            if (is_rest(&f, beside(s, site, k))) {
                drop *it = &s->drops[enter(&f, beside(s, site, k))];
                f.touching += !it->touches && s->steps[k] <= f.reach;
                it->touches |= s->steps[k] <= f.reach;
            }
        }
    }
    for (uint32_t at = 1; at < f.count && f.touching > 1; at++) {
        spread(&f, at, false);
    }
    const bool may_meet = s->shapes[c.large].as[reading].tunnels > 0;
    for (uint32_t at = 1; may_meet && f.touching > 1 && f.growing > 1; at++) {
        spread(&f, at, true);
    }
    drain(&f);
    return (int32_t)f.touching;
}

static shape shape_of_union(gp_shapes *s, couple c) {
    const shape *large = &s->shapes[c.large], *small = &s->shapes[c.small];
    shape whole = {.size = large->size + small->size};
    int64_t euler[READINGS] = {0};
    count_blocks(s, c, euler);
    for (int r = 0; r < READINGS; r++) {
        const int32_t holes = large->as[r].holes + small->as[r].holes;
        const int32_t tunnels = large->as[r].tunnels + small->as[r].tunnels;
        if (s->lattice->dimension == 2) {
            whole.as[r].holes = holes - 1 - (int32_t)euler[r];
        } else {
            whole.as[r].holes = large->as[r].holes - 1 + count_pieces_about(s, c, r);
            whole.as[r].tunnels = tunnels + whole.as[r].holes - holes - 1 - (int32_t)euler[r];
        }
    }
    return whole;
}

static couple couple_of(const gp_shapes *s, uint32_t a, uint32_t b) {
    a = s->owner[site_of(s, a)];
    b = s->owner[site_of(s, b)];
    return s->shapes[a].size < s->shapes[b].size ? (couple){b, a} : (couple){a, b};
}

static void follow(gp_shapes *s) {
    for (; s->followed < s->merges->count; s->followed++) {
        const uint32_t *pixels = s->merges->pixels + 2 * s->followed;
        const couple c = couple_of(s, pixels[0], pixels[1]);
        const bool known = s->known[0] == c.large && s->known[1] == c.small;
        s->shapes[c.large] = known ? s->known_shape : shape_of_union(s, c);
        s->known[0] = 0;
        EACH_SITE(site, s, c.small) {
            s->owner[site] = c.large;
        }
        const uint32_t after = s->next[c.large];
        s->next[c.large] = s->next[c.small];
        s->next[c.small] = after;
    }
}

bool gp_shapes_allow(gp_shapes *s, uint32_t a, uint32_t b, bool no_holes, bool no_tunnels) {
    follow(s);
    const couple c = couple_of(s, a, b);
    const shape whole = shape_of_union(s, c);
    for (int r = 0; r < READINGS; r++) {
        const betti large = s->shapes[c.large].as[r], small = s->shapes[c.small].as[r];
        if ((no_holes && whole.as[r].holes > large.holes + small.holes) ||
            (no_tunnels && whole.as[r].tunnels > large.tunnels + small.tunnels)) {
            return false;
        }
    }
    s->known[0] = c.large;
    s->known[1] = c.small;
    s->known_shape = whole;
    return true;
}

/* Whether no way leads from `inner` to the outside but through `outer`. */
static bool encloses(gp_shapes *s, uint32_t outer, uint32_t inner) {
    if (s->shapes[outer].as[AS_MAP].holes == 0) {
        return false;
    }
    flood f = start_flood(s, (couple){outer, outer}, AS_MAP);
    for (uint32_t at = enter(&f, inner); at < f.count && s->drops[0].waiting == 0; at++) {
        spread(&f, at, true);
    }
    drain(&f);
    return s->drops[0].waiting == 0;
}

/* The neighbours across facets, each beside its opposite. */
static const int sides[] = {MIDDLE - 1, MIDDLE + 1, MIDDLE - 3, MIDDLE + 3, MIDDLE - 9, MIDDLE + 9};

/* Joins the facet on side d of a site of the smaller to those of the contact that it meets where no
 * third region is. Returns how many sets fewer that leaves. */
static int join_facet(const gp_shapes *s, couple c, uint32_t *facets, uint32_t site, uint32_t d) {
    const uint32_t count = 2 * (uint32_t)s->lattice->dimension;
    const uint32_t own = (s->entry[site] - 1) * count;
    int joined = 0;
    for (uint32_t e = 0; e < count; e++) {
        if (e / 2 == d / 2) {
            continue;
        }
        const uint32_t near = beside(s, site, sides[e]), far = beside(s, near, sides[d]);
        const bool near_large = s->owner[near] == c.large, far_large = s->owner[far] == c.large;
        if (!(near_large || s->entry[near]) || !(far_large || s->entry[far])) {
            continue;
        }
        if (near_large) {
            joined += gp_forest_join(facets, own + d, own + e);
        }
        if (!far_large) {
            joined += gp_forest_join(facets, own + d, (s->entry[far] - 1) * count + (e ^ 1));
        } else if (!near_large) {
            joined += gp_forest_join(facets, own + d, (s->entry[near] - 1) * count + d);
        }
    }
    return joined;
}

static gpyr_status count_contacts(gpyr_context *context, gp_shapes *s, couple c, int64_t *pieces) {
    const uint32_t count = 2 * (uint32_t)s->lattice->dimension;
    uint32_t *facets = gp_forest_create(context, (int64_t)s->shapes[c.small].size * count);
    if (!facets) {
        return GPYR_ERROR_MEMORY;
    }
    uint32_t number = 0;
    EACH_SITE(site, s, c.small) {
        s->entry[site] = ++number;
    }
    EACH_SITE(site, s, c.small) {
        for (uint32_t d = 0; d < count; d++) {
            if (s->owner[beside(s, site, sides[d])] == c.large) {
                *pieces += 1 - join_facet(s, c, facets, site, d);
            }
        }
    }
    EACH_SITE(site, s, c.small) {
        s->entry[site] = 0;
    }
    gp_free(facets);
    return GPYR_OK;
}

static gpyr_topology topology_of(shape it) {
    return (gpyr_topology){it.as[AS_MAP].holes, it.as[AS_MAP].tunnels};
}

gpyr_status gp_shapes_describe(gpyr_context *context, gp_shapes *s, uint32_t a, uint32_t b,
                               gpyr_union *result) {
    follow(s);
    const couple c = couple_of(s, a, b);
    const uint32_t owners[] = {s->owner[site_of(s, a)], s->owner[site_of(s, b)]};
    const bool one = c.large == c.small;
    memset(result, 0, sizeof *result);
    result->whole = topology_of(one ? s->shapes[c.large] : shape_of_union(s, c));
    for (int k = 0; k < 2; k++) {
        result->parts[k] = topology_of(s->shapes[owners[k]]);
        result->encloses[k] = !one && encloses(s, owners[k], owners[1 - k]);
    }
    return one ? GPYR_OK : count_contacts(context, s, c, &result->pieces);
}
