/* A round on a skeleton: the steps of simplify.c, in the same order, a whole end at a time.
 *
 * About a pointel, the facets that are left join its ends into one or two *stars*. A star with an
 * end left is a vertex. Its ends that have gone lie between exactly two facets, of one face. Edges
 * are pairs of ends, and faces are sets of a union-find of facets.
 *
 * A connected part of the map cuts space in the manner of a tree, so the n-cells, one for each side
 * of a region, are as many as the regions and the parts together. */
#include "levels/irregular/skeleton/skeleton.h"

#define UNROLLED static inline __attribute__((always_inline))
#define BYTES UINT64_C(0x0101010101010101)

enum { LEAST_SHARE = 1 << 12 }; /* pointels */

/* What a set of facets about a pointel makes of its ends; each set of ends is bits. */
typedef struct corner {
    uint8_t used, twos; /* those with a facet, and with just two */
    uint8_t star;       /* that of the first dart */
    uint8_t degree[GP_MOST_ENDS];
    uint8_t order[GP_MOST_ENDS]; /* the used ones, in the order of their first darts */
} corner;

/* All zeros once nothing is left there. */
typedef struct site {
    uint16_t facets;
    uint8_t ends;
    uint8_t roots; /* by axis: the facet whose least corner this is stands for its face */
} site;

typedef struct gp_carving {
    site *sites;
    uint32_t *faces; /* union-find, laid out as the skeleton's facets; only in 3D */
    uint32_t *parts; /* union-find of stars, two at each pointel */
    gpyr_list waiting;
    corner corners[1 << GP_MOST_FACETS];
} gp_carving;

static void describe_corner(const gp_skeleton *s, unsigned facets, corner *it) {
    for (int end = 0; end < GP_MOST_ENDS && s->lattice->dimension == 3; end++) {
        if (gp_popcount(facets & s->end_facets[end]) == 1) {
            return; /* no regions have these facets */
        }
    }
    for (int flag = 0, count = 0; flag < s->lattice->flags; flag++) {
        const uint8_t end = s->flag_end[flag];
        if ((facets >> s->flag_facet[flag] & 1) && !(it->used >> end & 1)) {
            it->order[count++] = end;
            it->degree[end] = (uint8_t)gp_popcount(facets & s->end_facets[end]);
            it->used |= (uint8_t)(1 << end);
            it->twos |= (uint8_t)((it->degree[end] == 2) << end);
        }
    }
    it->star = (uint8_t)(s->lattice->dimension == 2 ? it->used : 1U << it->order[0]);
    for (int k = 0; k < GP_MOST_ENDS * GP_MOST_FACETS; k++) {
        const uint8_t ends = s->facet_ends[k % GP_MOST_FACETS];
        it->star |= (facets >> k % GP_MOST_FACETS & 1) && (ends & it->star) ? ends : 0;
    }
}

gpyr_status gp_carving_start(gpyr_context *context, gp_skeleton *skeleton) {
    const int64_t pointels = skeleton->lattice->pointels;
    const int n = skeleton->lattice->dimension;
    gp_carving *c = skeleton->carving = gp_alloc_zeroed(context, 1, sizeof *c);
    if (!c) {
        return GPYR_ERROR_MEMORY;
    }
    c->sites = gp_alloc(context, pointels, sizeof *c->sites);
    c->faces = gp_forest_create(context, n == 3 ? 3 * pointels : 0);
    c->parts = gp_alloc(context, 2 * pointels, sizeof *c->parts);
    const site whole = n == 3 ? (site){0xfff, 0x3f, 7} : (site){0xf, 0xf, 0};
    for (unsigned facets = 1; facets <= whole.facets; facets++) {
        describe_corner(skeleton, facets, &c->corners[facets]);
    }
    for (int64_t pointel = 0; c->sites && pointel < pointels; pointel++) {
        c->sites[pointel] = whole;
    }
    return c->sites && c->faces && c->parts ? GPYR_OK : GPYR_ERROR_MEMORY;
}

void gp_carving_stop(gp_skeleton *skeleton) {
    gp_carving *c = skeleton->carving;
    if (c) {
        gp_free(c->sites);
        gp_free(c->faces);
        gp_free(c->parts);
        gpyr_list_free(&c->waiting);
        gp_free(c);
    }
    skeleton->carving = NULL;
}

/* One step, with copies of what its loops read. */
typedef struct step {
    const gp_skeleton *skeleton;
    uint32_t *ends;
    site *sites;
    const corner *corners;
    const uint32_t *regions;
    uint32_t gone; /* what an end that goes is given */
    gp_level_counts census;
} step;

static void begin_step(step *p, int level, int i) {
    p->gone = GP_END_GONE | (uint32_t)gp_mark_of(GPYR_REMOVE, i) << 16 | (uint32_t)level;
}

UNROLLED void drop_end(step *p, uint32_t n, uint32_t end) {
    p->ends[end] = p->gone;
    p->sites[end / (2 * n)].ends &= (uint8_t) ~(1U << end % (2 * n));
}

/* Whether an end is in the second star of its pointel. */
UNROLLED uint32_t star_index(const step *p, uint32_t n, uint32_t end) {
    return !(p->corners[p->sites[end / (2 * n)].facets].star >> end % (2 * n) & 1);
}

/* The other ends of the vertex of an end, in 3D. */
static inline unsigned others_of(const step *p, uint32_t end) {
    const site at = p->sites[end / 6];
    const unsigned star = p->corners[at.facets].star;
    return at.ends & (star >> end % 6 & 1 ? star : ~star) & ~(1U << end % 6);
}

UNROLLED unsigned facets_about(const uint32_t *here, const int64_t *stride, uint32_t n) {
    const int64_t y = stride[1], z = stride[2];
    const uint32_t a = here[0], b = here[-1], c = here[-y], d = here[-y - 1];
    if (n == 2) {
        return (unsigned)((a != b) | (c != d) << 1 | (a != c) << 2 | (b != d) << 3);
    }
    const uint32_t e = here[-z], f = here[-z - 1], g = here[-z - y], h = here[-z - y - 1];
    return (unsigned)((a != b) | (c != d) << 1 | (e != f) << 2 | (g != h) << 3 | (a != c) << 4 |
                      (b != d) << 5 | (e != g) << 6 | (f != h) << 7 | (a != e) << 8 |
                      (b != f) << 9 | (c != g) << 10 | (d != h) << 11);
}

/* Removes the facets inside regions, and counts darts, vertices, ends and faces. */
UNROLLED void remove_facets(step *p, uint32_t n, uint32_t first, uint32_t last) {
    const gp_skeleton *s = p->skeleton;
    int64_t vertices = 0, ends = 0, degrees = 0, faces = 0;
    for (uint32_t pointel = first; pointel < last; pointel++) {
        site at = p->sites[pointel];
        if (!(at.ends | at.roots)) {
            continue;
        }
        const unsigned facets = facets_about(p->regions + pointel, s->lattice->stride, n);
        at.roots &= (uint8_t)((facets & 1) | (facets >> 3 & 2) | (facets >> 6 & 4));
        faces += (at.roots & 1) + (at.roots >> 1 & 1) + (at.roots >> 2);
        if (at.ends) {
            const corner *it = &p->corners[facets];
            for (unsigned bits = at.facets & ~facets; bits; bits &= bits - 1) {
                /* Its other corners, perhaps on other threads, write the same. */
                __atomic_store_n(
                    &s->facets[(int64_t)n * pointel + s->facet_place[__builtin_ctz(bits)]],
                    (uint16_t)p->gone, __ATOMIC_RELAXED);
            }
            for (unsigned bits = at.ends & ~(unsigned)it->used; bits; bits &= bits - 1) {
                p->ends[2 * n * pointel + (uint32_t)__builtin_ctz(bits)] = p->gone;
            }
            at.facets = (uint16_t)facets;
            at.ends &= it->used;
            vertices += ((at.ends & it->star) != 0) + ((at.ends & ~it->star) != 0);
            /* A product adds up the bytes of those that are left. */
            const uint64_t left = (at.ends * UINT64_C(0x0002040810204081)) & BYTES;
            uint64_t degree = 0;
            for (uint32_t end = 0; end < 2 * n; end++) {
                degree |= (uint64_t)it->degree[end] << 8 * end;
            }
            ends += (int64_t)(left * BYTES >> 56);
            degrees += (int64_t)((degree & left * UINT8_MAX) * BYTES >> 56);
        }
        p->sites[pointel] = at;
    }
    p->census = (gp_level_counts){2 * degrees, {vertices, ends, faces}};
}

/* Most items are within two steps of their root, and those steps need no branch. */
static inline uint32_t find(uint32_t *forest, uint32_t item) {
    const uint32_t near = forest[forest[item]];
    return forest[item] = forest[near] == near ? near : gp_forest_find(forest, near);
}

static inline void drop_edge(step *p, uint32_t end) {
    drop_end(p, 3, p->ends[end]);
    drop_end(p, 3, end);
    p->census.darts -= 8;
    p->census.cells[1]--;
}

/* Removes the edge of an end of degree two if it lies between two faces, and is not all there is of
 * a part of the map. Returns whether it lies inside one. */
static inline bool join_faces(step *p, uint32_t end) {
    const gp_skeleton *s = p->skeleton;
    uint32_t *faces = s->carving->faces;
    const unsigned two = p->sites[end / 6].facets & s->end_facets[end % 6];
    const int64_t here = (int64_t)(end / 6) * 3;
    const uint32_t near = find(faces, (uint32_t)(here + s->facet_place[__builtin_ctz(two)]));
    const uint32_t far = find(faces, (uint32_t)(here + s->facet_place[31 - __builtin_clz(two)]));
    const uint32_t other = p->ends[end];
    if (near != far && (other / 6 != end / 6 || others_of(p, end) != 1U << other % 6)) {
        const uint32_t lost = near < far ? far : near;
        faces[lost] = near + far - lost;
        p->sites[lost / 3].roots &= (uint8_t) ~(1U << lost % 3);
        p->census.cells[2]--;
        drop_edge(p, end);
    }
    return near == far;
}

/* Removes an edge if just one end is free, then the edge that this frees, and so on. */
static void prune(step *p, uint32_t end) {
    while (!(p->ends[end] & GP_END_GONE) &&
           (p->corners[p->sites[end / 6].facets].twos >> end % 6 & 1)) {
        const uint32_t held = others_of(p, end) ? end : p->ends[end];
        const unsigned others = others_of(p, held);
        if (!others || others_of(p, p->ends[held])) {
            return;
        }
        drop_edge(p, end);
        p->census.cells[0]--;
        if (others & (others - 1)) {
            return;
        }
        end = held - held % 6 + (uint32_t)__builtin_ctz(others);
    }
}

static gpyr_status remove_edges(gpyr_context *context, step *p) {
    gpyr_list *waiting = &p->skeleton->carving->waiting;
    const uint32_t pointels = (uint32_t)p->skeleton->lattice->pointels;
    for (uint32_t pointel = 0; pointel < pointels; pointel++) {
        const site *at = &p->sites[pointel];
        const corner *it = &p->corners[at->facets];
        unsigned left = at->ends & it->twos;
        for (int k = 0; left & at->ends; k++) {
            const uint32_t end = 6 * pointel + it->order[k];
            const unsigned bit = left & at->ends & 1U << it->order[k];
            left &= ~bit;
            if (bit && p->ends[end] >= 6 * pointel && join_faces(p, end)) {
                GP_TRY(gp_list_push(context, waiting, end));
            }
        }
    }
    for (int64_t k = 0; k < waiting->count; k++) {
        prune(p, (uint32_t)waiting->items[k]);
    }
    gpyr_list_free(waiting);
    return GPYR_OK;
}

/* Whether each facet about one of the two ends of a vertex leads to the other, in 3D. */
static bool runs_through(const gp_skeleton *s, site at, int from, int to) {
    for (unsigned first = at.facets & s->end_facets[from]; first; first &= first - 1) {
        int facet = __builtin_ctz(first), end = from;
        while (end = __builtin_ctz(s->facet_ends[facet] & ~(1U << end)), !(at.ends >> end & 1)) {
            facet = __builtin_ctz(at.facets & s->end_facets[end] & ~(1U << facet));
        }
        if (end != to) {
            return false;
        }
    }
    return true;
}

UNROLLED void remove_vertex(step *p, uint32_t n, uint32_t pointel, unsigned ends) {
    const unsigned rest = ends & (ends - 1);
    if (!rest || (rest & (rest - 1))) {
        return;
    }
    const site at = p->sites[pointel];
    const uint8_t *degree = p->corners[at.facets].degree;
    const int from = __builtin_ctz(ends), to = __builtin_ctz(rest);
    const uint32_t a = 2 * n * pointel + (uint32_t)from, b = 2 * n * pointel + (uint32_t)to;
    if (p->ends[a] == b || degree[from] != degree[to] ||
        (n == 3 && !runs_through(p->skeleton, at, from, to))) {
        return;
    }
    p->ends[p->ends[a]] = p->ends[b];
    p->ends[p->ends[b]] = p->ends[a];
    drop_end(p, n, a);
    drop_end(p, n, b);
    p->census.darts -= 4 * (int64_t)degree[from];
    p->census.cells[0]--;
    p->census.cells[1]--;
}

/* The earliest dart of a vertex is that of an end which is left. */
UNROLLED void remove_vertices(step *p, uint32_t n) {
    const uint32_t pointels = (uint32_t)p->skeleton->lattice->pointels;
    for (uint32_t pointel = 0; pointel < pointels; pointel++) {
        const site at = p->sites[pointel];
        if (at.ends) {
            const corner *it = &p->corners[at.facets];
            unsigned star = it->star;
            if ((at.ends & star) && (at.ends & ~star)) {
                const uint8_t *first = it->order;
                while (!(at.ends >> *first & 1)) {
                    first++;
                }
                star = star >> *first & 1 ? star : ~star;
            }
            remove_vertex(p, n, pointel, at.ends & star);
            remove_vertex(p, n, pointel, at.ends & ~star);
        }
    }
}

/* What a thread makes of its share of the pointels. */
typedef struct share {
    gp_level_counts census;
    int64_t joins;
    gpyr_list crossings; /* a star, and then its neighbour in an earlier share */
} share;

UNROLLED gpyr_status join_stars(gpyr_context *context, const step *p, uint32_t n, uint32_t first,
                                uint32_t last, share *own) {
    uint32_t *parts = p->skeleton->carving->parts;
    int64_t joins = 0;
    for (uint32_t pointel = first; pointel < last; pointel++) {
        const site at = p->sites[pointel];
        if (!at.ends) {
            continue;
        }
        const uint32_t *ends = p->ends + (size_t)2 * n * pointel;
        unsigned earlier = 0;
        for (uint32_t end = 0; end < 2 * n; end++) {
            earlier |= (unsigned)(ends[end] < 2 * n * pointel + end) << end;
        }
        parts[(size_t)2 * pointel] = 2 * pointel;
        parts[(size_t)2 * pointel + 1] = 2 * pointel + 1;
        for (; earlier; earlier &= earlier - 1) {
            const int end = __builtin_ctz(earlier);
            const uint32_t near = 2 * pointel + !(p->corners[at.facets].star >> end & 1);
            const uint32_t far = ends[end] / (2 * n) * 2 + star_index(p, n, ends[end]);
            if (far < 2 * first) {
                GP_TRY(gp_list_push(context, &own->crossings, near));
                GP_TRY(gp_list_push(context, &own->crossings, far));
                continue;
            }
            const uint32_t a = find(parts, near), b = find(parts, far);
            parts[a < b ? b : a] = a < b ? a : b;
            joins += a != b;
        }
    }
    own->joins = joins;
    return GPYR_OK;
}

typedef struct sharing {
    step *step;
    int64_t grain, count;
    share *shares;
} sharing;

static gpyr_status remove_share(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const sharing *job = user;
    step p = *job->step;
    if (p.skeleton->lattice->dimension == 2) {
        remove_facets(&p, 2, (uint32_t)begin, (uint32_t)end);
    } else {
        remove_facets(&p, 3, (uint32_t)begin, (uint32_t)end);
    }
    job->shares[begin / job->grain].census = p.census;
    return GPYR_OK;
}

static gpyr_status join_share(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const sharing *job = user;
    const step p = *job->step;
    share *own = &job->shares[begin / job->grain];
    return p.skeleton->lattice->dimension == 2
               ? join_stars(context, &p, 2, (uint32_t)begin, (uint32_t)end, own)
               : join_stars(context, &p, 3, (uint32_t)begin, (uint32_t)end, own);
}

static gpyr_status merge(gpyr_context *context, sharing *job) {
    GP_TRY(gp_parallel(context, "merging", job->step->skeleton->lattice->pointels, job->grain,
                       remove_share, job));
    gp_level_counts *all = &job->step->census;
    for (const share *it = job->shares; it < job->shares + job->count; it++) {
        all->darts += it->census.darts;
        for (int i = 0; i < 3; i++) {
            all->cells[i] += it->census.cells[i];
        }
    }
    all->cells[1] /= 2;
    return GPYR_OK;
}

static gpyr_status count_parts(gpyr_context *context, sharing *job, int64_t *count) {
    const gp_skeleton *skeleton = job->step->skeleton;
    GP_TRY(gp_parallel(context, "finding parts", skeleton->lattice->pointels, job->grain,
                       join_share, job));
    *count = job->step->census.cells[0];
    for (const share *it = job->shares; it < job->shares + job->count; it++) {
        *count -= it->joins;
        for (int64_t k = 0; k < it->crossings.count; k += 2) {
            *count -= gp_forest_join(skeleton->carving->parts, (uint32_t)it->crossings.items[k],
                                     (uint32_t)it->crossings.items[k + 1]);
        }
    }
    return GPYR_OK;
}

static gpyr_status carve(gpyr_context *context, sharing *job, int64_t count, int level,
                         gp_level_counts *census) {
    const int n = job->step->skeleton->lattice->dimension;
    begin_step(job->step, level++, n - 1);
    GP_TRY(merge(context, job));
    step p = *job->step;
    census[n - 1] = p.census;
    if (n == 3) {
        begin_step(&p, level, 1);
        GP_TRY(remove_edges(context, &p));
        census[1] = p.census;
        level += census[1].darts < census[2].darts;
    }
    begin_step(&p, level, 0);
    if (n == 3) {
        remove_vertices(&p, 3);
    } else {
        remove_vertices(&p, 2);
    }
    census[0] = job->step->census = p.census;
    int64_t parts = 0;
    GP_TRY(count_parts(context, job, &parts));
    for (int i = 0; i < n; i++) {
        census[i].cells[n] = count + parts;
    }
    return GPYR_OK;
}

gpyr_status gp_carve(gpyr_context *context, gp_skeleton *skeleton, const uint32_t *regions,
                     int64_t count, int level, gp_level_counts *census) {
    gp_carving *c = skeleton->carving;
    const int64_t pointels = skeleton->lattice->pointels;
    step p = {skeleton, skeleton->ends, c->sites, c->corners, .regions = regions};
    sharing job = {
        &p, .grain = gp_max(LEAST_SHARE, gp_pieces(pointels, (int64_t)2 * gp_threads(context)))};
    job.count = gp_pieces(pointels, job.grain);
    job.shares = gp_alloc_zeroed(context, job.count, sizeof *job.shares);
    const gpyr_status status =
        job.shares ? carve(context, &job, count, level, census) : GPYR_ERROR_MEMORY;
    for (int64_t k = 0; job.shares && k < job.count; k++) {
        gpyr_list_free(&job.shares[k].crossings);
    }
    gp_free(job.shares);
    return status;
}
