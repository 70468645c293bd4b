#include "io/text/printer.h"

#include "gmap/context.h"

#include <errno.h>

enum { GRAIN = 256, PIECES = 64 };

static gpyr_status write_text(gpyr_context *context, gp_printer *out, FILE *stream) {
    const size_t size = (size_t)out->size;
    out->size = 0;
    return size == 0 || fwrite(out->text, 1, size, stream) == size
               ? GPYR_OK
               : gp_file_fail(context, "write", errno);
}

gpyr_status gp_printer_flush(gp_printer *out, FILE *stream) {
    const gpyr_status status =
        out->status == GPYR_OK ? write_text(out->context, out, stream) : out->status;
    gp_free(out->text);
    *out = (gp_printer){.context = out->context};
    return status;
}

/* The items that are in memory at one time. */
typedef struct batch {
    gp_item_printer *print;
    const void *job;
    int64_t first;
    gp_printer pieces[PIECES];
} batch;

static gpyr_status print_piece(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    batch *work = job;
    gp_printer out = work->pieces[begin / GRAIN];
    out.context = context;
    for (int64_t item = begin; item < end; item++) {
        work->print(&out, work->job, work->first + item);
    }
    work->pieces[begin / GRAIN] = out;
    return out.status;
}

/* Progress within one batch would run from 0 to 1 over and over, so it is not reported. */
static gpyr_status print_batch(gpyr_context *context, int64_t size, batch *work) {
    gpyr_context quiet = {.ledger = context ? context->ledger : NULL,
                          .threads = gp_threads(context)};
    const gpyr_status status = gp_parallel(&quiet, "writing", size, GRAIN, print_piece, work);
    return status == GPYR_OK ? status : gpyr_context_fail(context, status, quiet.message);
}

static gpyr_status print_batches(gpyr_context *context, FILE *stream, int64_t count, batch *work) {
    for (; work->first < count; work->first += PIECES * GRAIN) {
        GP_TRY(gp_progress(context, "writing", work->first, count));
        GP_TRY(print_batch(context, gp_min(count - work->first, PIECES * GRAIN), work));
        for (int k = 0; k < PIECES; k++) {
            GP_TRY(write_text(context, &work->pieces[k], stream));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_print_items(gpyr_context *context, FILE *stream, int64_t count,
                           gp_item_printer *print, const void *job) {
    batch work = {.print = print, .job = job};
    const gpyr_status status = print_batches(context, stream, count, &work);
    for (int k = 0; k < PIECES; k++) {
        gp_free(work.pieces[k].text);
    }
    return status;
}

gpyr_status gp_print_file(gpyr_context *context, const char *path, gp_document *write,
                          const void *job) {
    gp_output output = {0};
    gpyr_status status = gp_output_open(context, path, &output);
    if (status == GPYR_OK) {
        status = gp_output_close(context, &output, write(context, output.stream, job));
    }
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}
