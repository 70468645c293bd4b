/* Sparse elimination over the integers. Pivots of +-1 go first, on the shortest row or column,
 * which on boundary matrices fills in almost nothing; Euclid's algorithm deals with the rest.
 *
 * Subtracting a multiple of one row or column from another keeps the invariant factors. Once a
 * pivot is alone in both its lines it is a diagonal entry, and leaves the matrix. The diagonal need
 * not be in Smith's form, since Z/a + Z/b = Z/lcm + Z/gcd puts the factors right afterwards. */
#include "gmap/smith.h"

#include <stdlib.h>

enum { EXACT_BUCKETS = 32, BUCKETS = 64, REPORT_EVERY = 1 << 20 };

/* A non-zero value, linked into its row ([0]) and its column ([1]). Entry 0 stands for none. */
typedef struct entry {
    int64_t value;
    uint32_t line[2], next[2], previous[2];
} entry;

/* A row or a column. It waits in a ring with others of about its length, or in a ring alone. */
typedef struct line {
    uint32_t first, length;
    uint32_t after, before;
} line;

struct gp_sparse_matrix {
    uint32_t rows, line_count;
    line *lines; /* the rows, the columns, then the head of each bucket's ring */
    entry *entries;
    int64_t entry_limit, entry_capacity;
    uint32_t spare; /* entries, chained by next[0] */
    bool queueing;
    int64_t work, emptied; /* for progress: entries changed and lines finished */
};

gpyr_status gp_sparse_matrix_create(gpyr_context *context, int64_t rows, int64_t columns,
                                    gp_sparse_matrix **matrix) {
    if (rows + columns + BUCKETS > UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "a boundary matrix has too many rows");
    }
    gp_sparse_matrix m = {(uint32_t)rows, (uint32_t)(rows + columns), .entry_limit = 1};
    m.lines = gp_alloc(context, m.line_count + BUCKETS, sizeof(line));
    gp_sparse_matrix *made = m.lines ? gp_duplicate(context, &m, 1, sizeof m) : NULL;
    if (!made) {
        gp_free(m.lines);
        return GPYR_ERROR_MEMORY;
    }
    for (uint32_t l = 0; l < m.line_count + BUCKETS; l++) {
        m.lines[l] = (line){.after = l, .before = l};
    }
    *matrix = made;
    return GPYR_OK;
}

void gp_sparse_matrix_free(gp_sparse_matrix *matrix) {
    if (matrix) {
        gp_free(matrix->lines);
        gp_free(matrix->entries);
        gp_free(matrix);
    }
}

static void dequeue(gp_sparse_matrix *m, uint32_t l) {
    line *self = &m->lines[l];
    m->lines[self->before].after = self->after;
    m->lines[self->after].before = self->before;
    self->after = self->before = l;
}

/* Short lines have a bucket for each length, long ones for each power of two. */
static void requeue(gp_sparse_matrix *m, uint32_t l) {
    const uint32_t length = m->lines[l].length;
    dequeue(m, l);
    if (length > 0) {
        const uint32_t bucket =
            length < EXACT_BUCKETS ? length : BUCKETS - 1 - (uint32_t)__builtin_clz(length);
        line *head = &m->lines[m->line_count + bucket];
        m->lines[l].after = m->line_count + bucket;
        m->lines[l].before = head->before;
        m->lines[head->before].after = l;
        head->before = l;
    }
}

static gpyr_status add_entry(gpyr_context *context, gp_sparse_matrix *m, const uint32_t lines[2],
                             int64_t value) {
    uint32_t e = m->spare;
    if (e) {
        m->spare = m->entries[e].next[0];
    } else if (m->entry_limit == UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "a boundary matrix has too many entries");
    } else {
        GP_TRY(gp_reserve(context, &m->entries, &m->entry_capacity, m->entry_limit + 1,
                          sizeof(entry)));
        e = (uint32_t)m->entry_limit++;
    }
    m->entries[e] = (entry){.value = value, .line = {lines[0], lines[1]}};
    for (int side = 0; side < 2; side++) {
        line *l = &m->lines[lines[side]];
        m->entries[e].next[side] = l->first;
        m->entries[l->first].previous[side] = e;
        l->first = e;
        l->length++;
        if (m->queueing) {
            requeue(m, lines[side]);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_sparse_matrix_put(gpyr_context *context, gp_sparse_matrix *matrix, int64_t row,
                                 int64_t column, int64_t value) {
    const uint32_t lines[2] = {(uint32_t)row, (uint32_t)(matrix->rows + column)};
    return add_entry(context, matrix, lines, value);
}

static void set_entry(gp_sparse_matrix *m, uint32_t e, int64_t value) {
    entry *self = &m->entries[e];
    self->value = value;
    for (int side = 0; side < 2; side++) {
        line *l = &m->lines[self->line[side]];
        if (value == 0) {
            *(l->first == e ? &l->first : &m->entries[self->previous[side]].next[side]) =
                self->next[side];
            m->entries[self->next[side]].previous[side] = self->previous[side];
            m->emptied += --l->length == 0;
        }
        requeue(m, self->line[side]);
    }
    if (value == 0) {
        self->next[0] = m->spare;
        m->spare = e;
    }
}

/* Searches the shorter of the two lines. */
static uint32_t find_entry(const gp_sparse_matrix *m, const uint32_t lines[2]) {
    const int side = m->lines[lines[1]].length < m->lines[lines[0]].length;
    uint32_t e = m->lines[lines[side]].first;
    while (e && m->entries[e].line[!side] != lines[!side]) {
        e = m->entries[e].next[side];
    }
    return e;
}

static gpyr_status overflow(gpyr_context *context) {
    return GP_FAIL(context, GPYR_ERROR_LIMIT, "a coefficient of the homology outgrows 64 bits");
}

/* Subtracts from the row (side 0) or column (side 1) of `target` the multiple of the pivot's that
 * leaves the target a remainder. */
static gpyr_status subtract_line(gpyr_context *context, gp_sparse_matrix *m, int side,
                                 uint32_t pivot, uint32_t target) {
    const int64_t quotient = m->entries[target].value / m->entries[pivot].value;
    uint32_t lines[2];
    lines[side] = m->entries[target].line[side];
    uint32_t e = quotient ? m->lines[m->entries[pivot].line[side]].first : 0;
    for (; e; e = m->entries[e].next[side]) {
        lines[!side] = m->entries[e].line[!side];
        const uint32_t old = e == pivot ? target : find_entry(m, lines);
        int64_t value = 0;
        if (__builtin_mul_overflow(quotient, m->entries[e].value, &value) ||
            __builtin_sub_overflow(old ? m->entries[old].value : 0, value, &value) ||
            value == INT64_MIN) {
            return overflow(context);
        }
        if (old) {
            set_entry(m, old, value);
        } else {
            GP_TRY(add_entry(context, m, lines, value));
        }
        if (++m->work % REPORT_EVERY == 0) {
            GP_TRY(gp_progress(context, "reducing boundaries", m->emptied, m->line_count));
        }
    }
    return GPYR_OK;
}

/* The entry of least magnitude in a line, and among those the one whose other line is shortest. */
static uint32_t best_entry(const gp_sparse_matrix *m, uint32_t l) {
    const int side = l >= m->rows;
    uint32_t best = m->lines[l].first;
    for (uint32_t e = best; e; e = m->entries[e].next[side]) {
        const entry *a = &m->entries[e];
        const entry *b = &m->entries[best];
        if (llabs(a->value) != llabs(b->value)
                ? llabs(a->value) < llabs(b->value)
                : m->lines[a->line[!side]].length < m->lines[b->line[!side]].length) {
            best = e;
        }
    }
    return best;
}

/* Moves the pivot to smaller remainders until it is alone in its row and column. */
static gpyr_status isolate(gpyr_context *context, gp_sparse_matrix *m, uint32_t *pivot) {
    for (int side = 0, clean = 0; clean < 2; side = !side) {
        const uint32_t across = m->entries[*pivot].line[!side];
        for (uint32_t e = m->lines[across].first, next = 0; e; e = next) {
            next = m->entries[e].next[!side];
            GP_TRY(e == *pivot ? GPYR_OK : subtract_line(context, m, side, *pivot, e));
        }
        if (m->lines[across].length == 1) {
            clean++;
        } else {
            /* A remainder is left, smaller than the pivot, so this cannot go on for ever. */
            *pivot = best_entry(m, across);
            clean = 0;
            side = !side;
        }
    }
    return GPYR_OK;
}

/* Adds a cyclic group to a list of orders in which each is a multiple of the next. */
static gpyr_status add_factor(gpyr_context *context, gpyr_list *factors, int64_t order) {
    while (order > 1) {
        int64_t low = 0;
        for (int64_t high = factors->count; low < high;) {
            const int64_t middle = (low + high) / 2;
            if (factors->items[middle] % order == 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        if (low == factors->count) {
            return gpyr_list_push(context, factors, order);
        }
        const int64_t common = gp_gcd(factors->items[low], order);
        if (__builtin_mul_overflow(factors->items[low], order / common, &factors->items[low])) {
            return overflow(context);
        }
        order = common;
    }
    return GPYR_OK;
}

/* Takes off the queue the last touched of the shortest lines, which is likely to be in the cache.
 * False if there is none. */
static bool take_line(gp_sparse_matrix *m, uint32_t *l) {
    for (uint32_t head = m->line_count; head < m->line_count + BUCKETS; head++) {
        *l = m->lines[head].before;
        if (*l != head) {
            dequeue(m, *l);
            return true;
        }
    }
    return false;
}

/* With `cancelled`, takes only the pivots of +-1. */
static gpyr_status eliminate(gpyr_context *context, gp_sparse_matrix *m, uint64_t *cancelled,
                             int64_t *rank, gpyr_list *factors) {
    for (uint32_t l = 0; l < m->line_count; l++) {
        requeue(m, l);
    }
    for (uint32_t l = 0; take_line(m, &l);) {
        uint32_t pivot = best_entry(m, l);
        if (cancelled && llabs(m->entries[pivot].value) != 1) {
            continue;
        }
        if (cancelled) {
            gp_bits_add(cancelled, m->entries[pivot].line[1] - m->rows);
        }
        GP_TRY(isolate(context, m, &pivot));
        GP_TRY(add_factor(context, factors, llabs(m->entries[pivot].value)));
        set_entry(m, pivot, 0);
        requeue(m, l);
        ++*rank;
    }
    return GPYR_OK;
}

gpyr_status gp_sparse_matrix_diagonalise(gpyr_context *context, gp_sparse_matrix *matrix,
                                         uint64_t *cancelled, int64_t *rank, gpyr_list *factors) {
    *rank = factors->count = 0;
    matrix->queueing = true;
    GP_TRY(eliminate(context, matrix, cancelled, rank, factors));
    GP_TRY(eliminate(context, matrix, NULL, rank, factors));
    for (int64_t a = 0, b = factors->count - 1; a < b; a++, b--) {
        const int64_t larger = factors->items[a];
        factors->items[a] = factors->items[b];
        factors->items[b] = larger;
    }
    return GPYR_OK;
}
