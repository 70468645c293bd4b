/* Text that is put together in memory, on several threads, and written in order. */
#ifndef IO_TEXT_PRINTER_H
#define IO_TEXT_PRINTER_H

#include "io/file/file.h"
#include "io/text/number.h"

#include <string.h>

/* Once it has failed to grow its text is worthless and its status stays, so callers need not check
 * each step. */
typedef struct gp_printer {
    gpyr_context *context;
    gpyr_status status;
    char *text;
    int64_t size, capacity;
} gp_printer;

/* For gp_printer_reserve(). */
bool gp_printer_grow(gp_printer *out, int64_t extra);

/* Whether `extra` more bytes fit. */
static inline bool gp_printer_reserve(gp_printer *out, int64_t extra) {
    return __builtin_expect(out->size + extra < out->capacity, true) || gp_printer_grow(out, extra);
}

static inline void gp_put_bytes(gp_printer *out, const char *bytes, size_t size) {
    if (gp_printer_reserve(out, (int64_t)size)) {
        memcpy(out->text + out->size, bytes, size);
        out->size += (int64_t)size;
    }
}

static inline void gp_put(gp_printer *out, const char *text) {
    gp_put_bytes(out, text, strlen(text));
}

/* gp_put() of a few characters that are not known when compiling, where a call would cost more. */
static inline void gp_put_short(gp_printer *out, const char *text) {
    for (; *text && gp_printer_reserve(out, 1); text++) {
        out->text[out->size++] = *text;
    }
}

/* For a loop that has reserved its room, and keeps the end of the text to itself. */
static inline char *gp_write_text(char *at, const char *text) {
    const size_t size = strlen(text);
    return (char *)memcpy(at, text, size) + size; /* NOLINT(bugprone-not-null-terminated-result) */
}

/* Each of these puts `before`, then the number. */

static inline void gp_put_real(gp_printer *out, const char *before, double value) {
    gp_put_short(out, before);
    if (gp_printer_reserve(out, sizeof(gp_digits))) {
        out->size = gp_write_value(out->text + out->size, value) - out->text;
    }
}

static inline void gp_put_label(gp_printer *out, const char *before, gpyr_label label,
                                bool is_signed) {
    const bool negative = is_signed && label > INT64_MAX;
    gp_put_short(out, before);
    if (gp_printer_reserve(out, sizeof(gp_digits))) {
        out->size =
            gp_put_whole(out->text + out->size, negative, negative ? -label : label) - out->text;
    }
}

/* Writes the text and releases it. */
gpyr_status gp_printer_flush(gp_printer *out, FILE *stream);

typedef void gp_item_printer(gp_printer *out, const void *job, int64_t item);

/* Writes what `print` puts for each item from 0 up to `count`. */
gpyr_status gp_print_items(gpyr_context *context, FILE *stream, int64_t count,
                           gp_item_printer *print, const void *job);

typedef gpyr_status gp_document(gpyr_context *context, FILE *stream, const void *job);

/* Writes a file atomically, and names it in the message if that fails. */
gpyr_status gp_print_file(gpyr_context *context, const char *path, gp_document *write,
                          const void *job);

#endif
