/* Allocation against a budget. Each block starts with a header that says whom it is charged to. */
#include "gmap/context.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

typedef struct header {
    _Alignas(max_align_t) gp_ledger *ledger;
    int64_t bytes;
} header;

enum { PAGE = 4096, HUGE_BLOCK = 4 << 20 };

void gp_ledger_release(gp_ledger *ledger) {
    if (ledger && --ledger->holders == 0) {
        free(ledger);
    }
}

static gp_ledger *ledger_of(const gpyr_context *context) {
    return context ? context->ledger : NULL;
}

static bool charge(gpyr_context *context, gp_ledger *ledger, int64_t bytes) {
    if (!ledger) {
        return true;
    }
    if (ledger->until_failure >= 0 && ledger->until_failure-- == 0) {
        return GP_FAIL(context, false, "out of memory");
    }
    const int64_t used = atomic_fetch_add(&ledger->used, bytes) + bytes;
    if (bytes > 0 && used > ledger->budget) {
        ledger->used -= bytes;
        return GP_FAIL(context, false,
                       "needs at least %" PRId64 " bytes of memory, over the budget of %" PRId64,
                       used, ledger->budget);
    }
    int_fast64_t peak = ledger->peak;
    while (used > peak && !atomic_compare_exchange_weak(&ledger->peak, &peak, used)) {
    }
    return true;
}

/* Page faults would otherwise take as long as the scans that fill the large arrays. */
static void prefer_huge_pages(header *block) {
#ifdef MADV_HUGEPAGE
    if (block->bytes >= HUGE_BLOCK) {
        const size_t offset = (uintptr_t)block % PAGE;
        (void)madvise((char *)block - offset, (size_t)block->bytes + offset, MADV_HUGEPAGE);
    }
#else
    (void)block;
#endif
}

static void *obtain(gpyr_context *context, header *old, int64_t count, size_t size, bool zeroed) {
    int64_t bytes = 0;
    if (count < 0 || __builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 4) {
        return GP_FAIL(context, NULL, "cannot hold %" PRId64 " items of %zu bytes", count, size);
    }
    gp_ledger *ledger = old ? old->ledger : ledger_of(context);
    const bool fresh = !old;
    const int64_t growth = bytes - (old ? old->bytes : 0);
    if (!charge(context, ledger, growth)) {
        return NULL;
    }
    const size_t total = sizeof(header) + (size_t)bytes;
    header *block = zeroed ? calloc(1, total) : realloc(old, total);
    if (!block) {
        if (ledger) {
            ledger->used -= growth;
        }
        return GP_FAIL(context, NULL, "out of memory for %" PRId64 " bytes", bytes);
    }
    if (ledger && fresh) {
        ledger->holders++;
    }
    *block = (header){ledger, bytes};
    prefer_huge_pages(block);
    return block + 1;
}

void *gp_alloc(gpyr_context *context, int64_t count, size_t size) {
    return obtain(context, NULL, count, size, false);
}

void *gp_alloc_zeroed(gpyr_context *context, int64_t count, size_t size) {
    return obtain(context, NULL, count, size, true);
}

void *gp_resize(gpyr_context *context, void *block, int64_t count, size_t size) {
    return obtain(context, block ? (header *)block - 1 : NULL, count, size, false);
}

void *gp_duplicate(gpyr_context *context, const void *items, int64_t count, size_t size) {
    void *copy = gp_alloc(context, count, size);
    if (copy && count > 0) {
        memcpy(copy, items, (size_t)count * size);
    }
    return copy;
}

void *gp_clone(gpyr_context *context, const void *block) {
    return gp_duplicate(context, block, ((const header *)block - 1)->bytes, 1);
}

void gp_free(void *block) {
    if (!block) {
        return;
    }
    header *start = (header *)block - 1;
    if (start->ledger) {
        start->ledger->used -= start->bytes;
        gp_ledger_release(start->ledger);
    }
    free(start);
}

gpyr_status gp_reserve(gpyr_context *context, void *array_address, int64_t *capacity,
                       int64_t needed, size_t size) {
    if (needed <= *capacity) {
        return GPYR_OK;
    }
    const int64_t wanted = gp_max(needed, gp_max(16, 2 * *capacity));
    void *array = NULL;
    memcpy(&array, array_address, sizeof array);
    array = gp_resize(context, array, wanted, size);
    if (!array) {
        return GPYR_ERROR_MEMORY;
    }
    memcpy(array_address, &array, sizeof array);
    *capacity = wanted;
    return GPYR_OK;
}

gpyr_status gp_reserve_zeroed(gpyr_context *context, void *array_address, int64_t *capacity,
                              int64_t needed, size_t size) {
    const int64_t old = *capacity;
    GP_TRY(gp_reserve(context, array_address, capacity, needed, size));
    if (*capacity > old) {
        char *array = NULL;
        memcpy(&array, array_address, sizeof array);
        memset(array + (size_t)old * size, 0, (size_t)(*capacity - old) * size);
    }
    return GPYR_OK;
}

void gp_fail_allocation(gpyr_context *context, int64_t count) {
    context->ledger->until_failure = count;
}

bool gp_allocation_failure_pending(const gpyr_context *context) {
    return context->ledger->until_failure >= 0;
}

uint64_t gpyr_context_memory_used(const gpyr_context *context) {
    return ledger_of(context) ? (uint64_t)context->ledger->used : 0;
}

uint64_t gpyr_context_memory_peak(const gpyr_context *context) {
    return ledger_of(context) ? (uint64_t)context->ledger->peak : 0;
}

gpyr_status gpyr_list_push(gpyr_context *context, gpyr_list *list, int64_t item) {
    return gp_list_push(context, list, item);
}

void gpyr_list_free(gpyr_list *list) {
    if (list) {
        gp_free(list->items);
        *list = (gpyr_list){0};
    }
}
