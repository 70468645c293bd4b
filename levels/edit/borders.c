/* Linels come and go, and the levels above follow.
 *
 * The vertices of a chain depend on that chain alone, so only the chains through the ends of those
 * linels are fitted again. That is done in the boundary matrix, with a journal to undo it. The
 * stored level is then changed at the pointels of the journal, which cannot fail. */
#include "levels/edit/borders.h"

#include "levels/modeler/chain.h"

/* In the boundary matrix, a bit that 2D does not use: the pointel's chain is still to be fitted. */
enum { PENDING = GP_FACET << 2 };

/* A pointel as it was. */
typedef struct entry {
    int64_t pointel;
    uint8_t byte, precode;
} entry;

typedef struct surgery {
    gpyr_context *context;
    gpyr_editor *editor;
    uint8_t *boundary;

    entry *journal; /* first the ends of the linels, then the other pointels that change */
    int64_t count, capacity;

    gp_chain chain;
    gp_table fitted; /* the first arcs, from either end, of the chains that are done */
    gpyr_list edges; /* the same for the edges of those chains, in pairs */
} surgery;

static gpyr_status record(surgery *job, int64_t pointel) {
    if (job->count == job->capacity) {
        GP_TRY(gp_reserve(job->context, &job->journal, &job->capacity, job->count + 1,
                          sizeof *job->journal));
    }
    job->journal[job->count++] =
        (entry){pointel, job->boundary[pointel], (uint8_t)gp_editor_precode(job->editor, pointel)};
    return GPYR_OK;
}

static gpyr_status record_ends(surgery *job, const gpyr_list *arcs) {
    for (int64_t i = 0; i < 2 * arcs->count; i++) {
        const gp_arc arc = arcs->items[i / 2];
        const int64_t pointel = i % 2 ? gp_arc_end(job->editor, arc) : arc >> 2;
        if (!(job->boundary[pointel] & PENDING)) {
            GP_TRY(record(job, pointel));
            job->boundary[pointel] |= PENDING;
        }
    }
    return GPYR_OK;
}

/* Whether a pointel is a vertex whatever the chains that meet there. */
static bool is_anchor(const surgery *job, int64_t pointel, unsigned precode) {
    return job->editor->scheme == GP_SCHEME_MODELER
               ? gp_is_anchor(gp_editor_scene(job->editor)->frame.lattice, precode, pointel)
               : gp_precode_degree(precode) > 2;
}

/* Lists the pointels from an arc on, until a junction or the same pointel again. */
static gpyr_status walk(surgery *job, gp_arc arc) {
    gp_chain *chain = &job->chain;
    const int64_t start = arc >> 2;
    for (int64_t length = 1;; length++) {
        if (length >= chain->capacity) {
            GP_TRY(gp_reserve(job->context, &chain->steps, &chain->capacity, length + 1,
                              sizeof *chain->steps));
        }
        const int direction = gp_arc_direction(arc);
        const int64_t end = gp_arc_end(job->editor, arc);
        const unsigned precode = gp_editor_precode(job->editor, end);
        chain->steps[length - 1] = (gp_chain_step){arc >> 2, (uint8_t)direction, 0};
        if (end == start || gp_precode_degree(precode) > 2) {
            chain->steps[length] = (gp_chain_step){end, (uint8_t)direction, GP_NODE};
            chain->steps[0].vertex = GP_NODE;
            chain->length = length;
            return GPYR_OK;
        }
        arc = 4 * end + gp_way_on(precode, direction);
    }
}

/* What gp_chain_fit() is to the modeler: a chain of the topological map is one edge. */
static gpyr_status fit_one_edge(surgery *job, gp_arc arc) {
    const gp_chain *chain = &job->chain;
    GP_TRY(walk(job, arc));
    if (is_anchor(job, arc >> 2, gp_editor_precode(job->editor, arc >> 2))) {
        return GPYR_OK;
    }
    const gp_chain_step last = chain->steps[chain->length];
    if (last.pointel != arc >> 2) {
        return walk(job, 4 * last.pointel + (last.direction ^ 1));
    }
    int64_t first = last.pointel;
    for (int64_t i = 0; i < chain->length; i++) {
        first = gp_min(first, chain->steps[i].pointel);
    }
    return walk(job, 4 * first + GP_EAST);
}

static gpyr_status set_vertex(surgery *job, int64_t pointel, uint8_t vertex) {
    uint8_t *byte = &job->boundary[pointel];
    const uint8_t bits = gp_vertex_bits(job->editor);
    if (!(*byte & PENDING) && (*byte & bits) != vertex) {
        GP_TRY(record(job, pointel));
    }
    *byte = (uint8_t)((*byte & ~(bits | PENDING)) | vertex);
    return GPYR_OK;
}

static gp_arc arc_from(const gp_chain *chain, int64_t i) {
    return 4 * chain->steps[i].pointel + chain->steps[i].direction;
}

static gp_arc arc_back_from(const gp_chain *chain, int64_t i) {
    return 4 * chain->steps[i].pointel + (chain->steps[i - 1].direction ^ 1);
}

static gpyr_status fit(surgery *job, gp_arc arc) {
    gp_chain *chain = &job->chain;
    GP_TRY(job->editor->scheme == GP_SCHEME_MODELER
               ? gp_chain_fit(job->context, gp_editor_scene(job->editor), arc >> 2,
                              gp_arc_direction(arc), chain)
               : fit_one_edge(job, arc));
    GP_TRY(gp_table_put(job->context, &job->fitted, arc_from(chain, 0), 0));
    GP_TRY(gp_table_put(job->context, &job->fitted, arc_back_from(chain, chain->length), 0));
    GP_TRY(set_vertex(job, chain->steps[0].pointel, chain->steps[0].vertex));
    for (int64_t i = 1, start = 0; i <= chain->length; i++) {
        GP_TRY(set_vertex(job, chain->steps[i].pointel, chain->steps[i].vertex));
        if (chain->steps[i].vertex) {
            GP_TRY(gpyr_list_push(job->context, &job->edges, arc_from(chain, start)));
            GP_TRY(gpyr_list_push(job->context, &job->edges, arc_back_from(chain, i)));
            start = i;
        }
    }
    return GPYR_OK;
}

/* Fits the chains that have changed at the end of a linel. */
static gpyr_status fit_around(surgery *job, entry old) {
    const unsigned precode = gp_editor_precode(job->editor, old.pointel);
    if (precode == 0) {
        return set_vertex(job, old.pointel, 0);
    }
    if (!is_anchor(job, old.pointel, precode)) {
        return job->boundary[old.pointel] & PENDING
                   ? fit(job, 4 * old.pointel + __builtin_ctz(precode))
                   : GPYR_OK;
    }
    const bool was_anchor = is_anchor(job, old.pointel, old.precode);
    for (unsigned left = precode & ~(was_anchor ? old.precode : 0U); left; left &= left - 1) {
        const gp_arc arc = 4 * old.pointel + __builtin_ctz(left);
        if (gp_table_get(&job->fitted, arc) == GPYR_NONE) {
            GP_TRY(fit(job, arc));
        }
    }
    job->boundary[old.pointel] &= (uint8_t)~PENDING;
    return GPYR_OK;
}

/* The directions in which the stored level has darts at a pointel, before and after. */

static unsigned old_darts(const surgery *job, entry old) {
    return old.byte & gp_vertex_bits(job->editor) ? old.precode : 0;
}

static unsigned new_darts(const surgery *job, entry old) {
    return job->boundary[old.pointel] & gp_vertex_bits(job->editor)
               ? gp_editor_precode(job->editor, old.pointel)
               : 0;
}

static gpyr_status fit_all(surgery *job) {
    const int64_t ends = job->count;
    for (int64_t i = 0; i < ends; i++) {
        GP_TRY(fit_around(job, job->journal[i]));
    }
    int64_t extra = 0;
    for (const entry *old = job->journal; old < job->journal + job->count; old++) {
        extra += 2 * gp_precode_degree(new_darts(job, *old) & ~old_darts(job, *old));
    }
    return gp_rings_reserve(job->context, job->editor, extra);
}

static void operate(const surgery *job, const gpyr_list *arcs) {
    gpyr_editor *editor = job->editor;
    const entry *end = job->journal + job->count;
    gp_marks_clear(editor, arcs);
    for (const entry *old = job->journal; old < end; old++) {
        for (unsigned gone = old_darts(job, *old) & ~new_darts(job, *old); gone; gone &= gone - 1) {
            gp_darts_drop(editor, 4 * old->pointel + __builtin_ctz(gone));
        }
    }
    for (const entry *old = job->journal; old < end; old++) {
        if (new_darts(job, *old) != old_darts(job, *old)) {
            gp_vertex_make(editor, old->pointel, old_darts(job, *old), new_darts(job, *old));
        }
    }
    for (int64_t i = 0; i < job->edges.count; i += 2) {
        gp_edge_make(editor, gp_arc_dart(editor, job->edges.items[i]),
                     gp_arc_dart(editor, job->edges.items[i + 1]));
        gp_marks_level(editor, job->edges.items[i]);
        gp_marks_level(editor, job->edges.items[i + 1]);
    }
}

gpyr_status gp_borders_change(gpyr_context *context, gpyr_editor *editor, const gpyr_list *arcs) {
    if (arcs->count == 0) {
        return GPYR_OK;
    }
    surgery job = {.context = context, .editor = editor};
    job.boundary = gp_editor_scene(editor)->boundary;
    gpyr_status status = record_ends(&job, arcs);
    if (status == GPYR_OK) {
        gp_linels_toggle(editor, arcs);
        status = fit_all(&job);
        if (status == GPYR_OK) {
            operate(&job, arcs);
        } else {
            gp_linels_toggle(editor, arcs);
        }
    }
    for (int64_t i = 0; status != GPYR_OK && i < job.count; i++) {
        job.boundary[job.journal[i].pointel] = job.journal[i].byte;
    }
    if (editor->scheme == GP_SCHEME_MODELER) {
        gp_modeler_follow(editor->pyramid);
    }
    gp_free(job.journal);
    gp_chain_free(&job.chain);
    gp_table_free(&job.fitted);
    gpyr_list_free(&job.edges);
    return status;
}
