#include "io/text/printer.h"

#include "gmap/round.h"

#include <errno.h>

/* The text of a piece should fit in a core's cache. */
enum { PIECES = 32, PIECE_BYTES = 128 << 10, LEAST_GRAIN = 16, MOST_GRAIN = 4096 };

bool gp_printer_grow(gp_printer *out, int64_t extra) {
    if (out->status == GPYR_OK) {
        out->status =
            gp_reserve(out->context, &out->text, &out->capacity, out->size + extra + 1, 1);
    }
    return out->status == GPYR_OK;
}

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

/* Items are printed a batch at a time, while one more piece writes the batch before. */
typedef struct press {
    gp_item_printer *print;
    const void *job;
    FILE *stream;
    int64_t first, end, grain;
    gp_printer *printing, *waiting; /* a printer for each piece of those two batches */
} press;

static gpyr_status write_batch(gpyr_context *context, const press *work) {
    for (int k = 0; k < PIECES; k++) {
        GP_TRY(write_text(context, &work->waiting[k], work->stream));
    }
    return GPYR_OK;
}

static gpyr_status do_piece(gpyr_context *context, void *job, int64_t piece, int64_t next) {
    (void)next;
    const press *work = job;
    if (piece == 0) {
        return write_batch(context, work);
    }
    gp_printer out = work->printing[piece - 1];
    out.context = context;
    const int64_t end = gp_min(work->first + piece * work->grain, work->end);
    for (int64_t item = work->first + (piece - 1) * work->grain; item < end; item++) {
        work->print(&out, work->job, item);
    }
    work->printing[piece - 1] = out;
    return out.status;
}

static gpyr_status print_batches(gpyr_context *context, int64_t count, press *work) {
    for (; work->first < count; work->first = work->end) {
        GP_TRY(gp_progress(context, "writing", work->first, count));
        work->end = gp_min(count, work->first + PIECES * work->grain);
        const int64_t pieces = gp_pieces(work->end - work->first, work->grain);
        GP_TRY(gp_parallel_quietly(context, pieces + 1, do_piece, work));
        gp_printer *printed = work->printing;
        work->printing = work->waiting;
        work->waiting = printed;
        int64_t bytes = 1;
        for (int k = 0; k < PIECES; k++) {
            bytes += printed[k].size;
        }
        const int64_t fitting = (work->end - work->first) * PIECE_BYTES / bytes;
        work->grain = gp_max(LEAST_GRAIN, gp_min(fitting, MOST_GRAIN));
    }
    return write_batch(context, work);
}

gpyr_status gp_print_items(gpyr_context *context, FILE *stream, int64_t count,
                           gp_item_printer *print, const void *job) {
    gp_printer printers[2 * PIECES] = {{0}};
    press work = {
        print, job, stream, .grain = (int64_t)4 * LEAST_GRAIN, printers, printers + PIECES};
    const gpyr_status status = print_batches(context, count, &work);
    for (int k = 0; k < 2 * PIECES; k++) {
        gp_free(printers[k].text);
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
