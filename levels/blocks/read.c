/* The regions of a whole image, from its summary.
 *
 * What lies inside what needs no pixel. Take the graph of the pairs, diagonal ones too. A region
 * lies in a hole of another exactly if every path from it to the outside passes through that one.
 * So the components of the borders (levels/regions/borders.h) are the biconnected components of the
 * graph, and the region around one is its node nearest to the outside. One depth-first search
 * finds them (Hopcroft and Tarjan). */
#include "levels/blocks/summary.h"

#include <string.h>

typedef struct node {
    int64_t begin, next; /* its neighbours that are still to be tried, last first */
    uint32_t above;      /* in the search's tree */
    uint32_t order;      /* in which the search came to it, from 1 */
    uint32_t low;        /* the least order that its subtree touches */
    uint32_t head;       /* the first found of the component that is its outer border */
    uint32_t cavities;
    uint32_t surface; /* where its outer surface goes */
    uint32_t cavity;  /* if it is a head, which surface of the region around that makes */
} node;

typedef struct nesting {
    node *nodes;
    uint32_t *neighbors;
    uint32_t *found; /* the nodes, in order */
} nesting;

static void list_neighbors(const gpyr_summary *summary, const nesting *job) {
    const gp_pair *end = summary->pairs + summary->pair_count;
    for (const gp_pair *pair = summary->pairs; pair < end; pair++) {
        job->nodes[pair->part[0]].next++;
        job->nodes[pair->part[1]].next++;
    }
    for (int64_t part = 0, total = 0; part <= summary->count; part++) {
        job->nodes[part].begin = total;
        total += job->nodes[part].next;
        job->nodes[part].next = job->nodes[part].begin;
    }
    for (const gp_pair *pair = summary->pairs; pair < end; pair++) {
        job->neighbors[job->nodes[pair->part[0]].next++] = pair->part[1];
        job->neighbors[job->nodes[pair->part[1]].next++] = pair->part[0];
    }
}

/* Returns how many nodes it reaches. */
static int64_t search(const nesting *job) {
    node *nodes = job->nodes;
    uint32_t count = nodes[0].order = nodes[0].low = 1;
    for (uint32_t at = 0; at != 0 || nodes[0].next > nodes[0].begin;) {
        node *it = &nodes[at];
        if (it->next == it->begin) {
            at = it->above;
            nodes[at].low = (uint32_t)gp_min(nodes[at].low, it->low);
            continue;
        }
        const uint32_t other = job->neighbors[--it->next];
        if (nodes[other].order != 0) {
            it->low = (uint32_t)gp_min(it->low, nodes[other].order);
            continue;
        }
        job->found[count] = other;
        nodes[other].above = at;
        nodes[other].order = nodes[other].low = ++count;
        at = other;
    }
    return count;
}

static uint32_t parent_of(const node *nodes, int64_t part) {
    return nodes[nodes[part].head].above;
}

static gpyr_status nest(gpyr_context *context, const gpyr_summary *summary, nesting *job) {
    node *nodes = job->nodes = gp_alloc_zeroed(context, summary->count + 1, sizeof *nodes);
    job->neighbors = gp_alloc(context, 2 * summary->pair_count, sizeof(uint32_t));
    job->found = gp_alloc_zeroed(context, summary->count + 1, sizeof(uint32_t));
    GP_TRY(nodes && job->neighbors && job->found ? GPYR_OK : GPYR_ERROR_MEMORY);
    list_neighbors(summary, job);
    if (search(job) != summary->count + 1) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the summary's regions do not all connect");
    }
    for (int64_t k = 1; k <= summary->count; k++) {
        node *it = &nodes[job->found[k]];
        it->head = it->low >= nodes[it->above].order ? job->found[k] : nodes[it->above].head;
    }
    /* Cavities come in scan order, which is that of their first regions. */
    for (int64_t part = 1; part <= summary->count; part++) {
        node *head = &nodes[nodes[part].head];
        head->cavity = head->cavity ? head->cavity : ++nodes[head->above].cavities;
    }
    for (int64_t part = 2; part <= summary->count; part++) {
        nodes[part].surface = nodes[part - 1].surface + 1 + nodes[part - 1].cavities;
    }
    return GPYR_OK;
}

/* A closed surface of F squares has the Euler characteristic V - F. */
static void add_up_surfaces(const gpyr_summary *summary, const node *nodes, int64_t *surfaces) {
    const node *last = &nodes[summary->count];
    memset(surfaces, 0, ((size_t)last->surface + 1 + last->cavities) * sizeof *surfaces);
    for (const gp_pair *pair = summary->pairs; pair < summary->pairs + summary->pair_count;
         pair++) {
        const uint32_t later = pair->part[nodes[pair->part[1]].order > nodes[pair->part[0]].order];
        const node *head = &nodes[nodes[later].head];
        for (int side = pair->part[0] == 0; side < 2; side++) {
            const uint32_t part = pair->part[side];
            surfaces[nodes[part].surface + (part == head->above ? head->cavity : 0)] +=
                pair->vertices[side] - gp_pair_size(pair);
        }
    }
}

static gpyr_status read_nesting(gpyr_context *context, const gpyr_summary *summary,
                                const gpyr_summary_columns *to) {
    nesting job = {0};
    const gpyr_status status = nest(context, summary, &job);
    for (int64_t part = 1; status == GPYR_OK && part <= summary->count; part++) {
        if (to->parent) {
            to->parent[part - 1] = parent_of(job.nodes, part);
        }
        if (to->cavities) {
            to->cavities[part - 1] = job.nodes[part].cavities;
        }
    }
    if (status == GPYR_OK && to->surfaces && summary->dimension == 3) {
        add_up_surfaces(summary, job.nodes, to->surfaces);
    }
    gp_free(job.nodes);
    gp_free(job.neighbors);
    gp_free(job.found);
    return status;
}

static void read_part(const gp_part *part, int n, int64_t row, const gpyr_summary_columns *to) {
    if (to->label) {
        to->label[row] = part->label;
    }
    if (to->size) {
        to->size[row] = part->size;
    }
    for (int k = 0; to->start && k < n; k++) {
        to->start[row * n + k] = part->start[n - 1 - k];
    }
    for (int k = 0; to->stop && k < n; k++) {
        to->stop[row * n + k] = part->stop[n - 1 - k];
    }
}

gpyr_status gpyr_summary_to_columns(gpyr_context *context, const gpyr_summary *summary,
                                    const gpyr_summary_columns *columns) {
    GP_TRY(GP_CHECK_RESERVED(context, columns));
    GP_TRY(gp_require_whole(context, summary));
    if (columns->parent || columns->cavities || columns->surfaces) {
        GP_TRY(read_nesting(context, summary, columns));
    }
    for (int64_t row = 0; row < summary->count; row++) {
        read_part(&summary->parts[row + 1], summary->dimension, row, columns);
    }
    int64_t *contact = columns->contacts;
    for (int64_t k = 0; contact && k < summary->pair_count; k++) {
        const gp_pair *pair = &summary->pairs[k];
        if (gp_pair_size(pair) > 0) {
            *contact++ = pair->part[0];
            *contact++ = pair->part[1];
            *contact++ = gp_pair_size(pair);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_require_whole(gpyr_context *context, const gpyr_summary *summary) {
    for (int face = 0; face < 6; face++) {
        if (gp_has_face(summary, face / 2, face % 2)) {
            return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                           "the summary is not yet of the whole image");
        }
    }
    return GPYR_OK;
}

int64_t gpyr_summary_region_count(const gpyr_summary *summary) {
    return summary->count;
}

int64_t gpyr_summary_contact_count(const gpyr_summary *summary) {
    int64_t count = 0;
    for (int64_t k = 0; k < summary->pair_count; k++) {
        count += gp_pair_size(&summary->pairs[k]) > 0;
    }
    return count;
}
