/* libtiff on a stream, with handlers that belong to one file and not to the process. */
#include "io/images/tiff.h"

#include <errno.h>
#include <string.h>

static tmsize_t read_bytes(thandle_t handle, void *buffer, tmsize_t size) {
    gp_tiff *tiff = handle;
    const tmsize_t got = (tmsize_t)fread(buffer, 1, (size_t)size, tiff->stream);
    /* libtiff would drop a tag, or the rest of a stack, that lies past the end. */
    if (got < size && tiff->bytes && tiff->status == GPYR_OK) {
        tiff->status = GP_FAIL(tiff->context, GPYR_ERROR_FORMAT, "the TIFF file is truncated");
    }
    return got;
}

static void note_failure(gp_tiff *tiff) {
    if (tiff->status == GPYR_OK) {
        tiff->status = tiff->bytes ? gpyr_context_fail(tiff->context, GPYR_ERROR_FORMAT,
                                                       "the TIFF file is truncated or damaged")
                                   : gp_file_fail(tiff->context, "write", errno);
    }
}

static tmsize_t write_bytes(thandle_t handle, void *buffer, tmsize_t size) {
    gp_tiff *tiff = handle;
    const tmsize_t put = (tmsize_t)fwrite(buffer, 1, (size_t)size, tiff->stream);
    if (put < size) {
        note_failure(tiff);
    }
    return put;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    gp_tiff *tiff = handle;
    if (fseeko(tiff->stream, (off_t)offset, whence) != 0) {
        note_failure(tiff);
        return (toff_t)-1;
    }
    return (toff_t)ftello(tiff->stream);
}

static toff_t size_of(thandle_t handle) {
    const gp_tiff *tiff = handle;
    return tiff->bytes ? (toff_t)tiff->bytes->size : seek(handle, 0, SEEK_END);
}

static int leave_open(thandle_t handle) {
    (void)handle;
    return 0;
}

__attribute__((format(printf, 2, 0))) static void record(gp_tiff *tiff, const char *format,
                                                         va_list arguments) {
    if (tiff->status == GPYR_OK) {
        char message[256];
        (void)vsnprintf(message, sizeof message, format, arguments);
        tiff->status =
            GP_FAIL(tiff->context, tiff->bytes ? GPYR_ERROR_FORMAT : GPYR_ERROR_FILE, "%s TIFF: %s",
                    tiff->bytes ? "damaged or unsupported" : "cannot write", message);
    }
}

__attribute__((format(printf, 4, 0))) static int
on_error(TIFF *handle, void *user, const char *module, const char *format, va_list arguments) {
    (void)handle;
    /* libtiff drops a tag with a bad value, and fails the page itself if the tag matters. */
    if (!module || strcmp(module, "_TIFFVSetField") != 0) {
        record(user, format, arguments);
    }
    return 1;
}

/* Warnings about tags are harmless, except that missing strips are replaced by empty ones. The
 * codecs warn of old dialects, and of damage that they paper over. */
__attribute__((format(printf, 4, 0))) static int
on_warning(TIFF *handle, void *user, const char *module, const char *format, va_list arguments) {
    (void)handle;
    gp_tiff *tiff = user;
    module = module ? module : "";
    const bool dialect =
        strstr(module, "PreDecode") || strstr(module, "Setup") || strstr(format, "progressive");
    if (tiff->decoding ? !dialect : strcmp(module, "TIFFFetchStripThing") == 0) {
        record(tiff, format, arguments);
    }
    return 1;
}

gpyr_status gp_tiff_check(gp_tiff *tiff, bool succeeded) {
    if (!succeeded) {
        note_failure(tiff);
    }
    return tiff->status;
}

#if TIFFLIB_VERSION >= 20221213

static void open_handle(gp_tiff *tiff, const char *mode) {
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options) {
        tiff->status = GP_FAIL(tiff->context, GPYR_ERROR_MEMORY, "out of memory");
        return;
    }
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, tiff);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, tiff);
    tiff->handle = TIFFClientOpenExt("image", mode, tiff, read_bytes, write_bytes, seek, leave_open,
                                     size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
}

static void forget_handle(void) {
}

#else

/* Before 4.5, libtiff has only the handlers of the process. Ours take the messages of a thread
 * that has a file open here, and pass the others on to the handlers that were there. */
static _Thread_local gp_tiff *current;
static _Atomic(TIFFErrorHandler) their_errors, their_warnings;

__attribute__((format(printf, 2, 0))) static void
route_error(const char *module, const char *format, va_list arguments) {
    const TIFFErrorHandler theirs = their_errors;
    if (current) {
        (void)on_error(NULL, current, module, format, arguments);
    } else if (theirs) {
        theirs(module, format, arguments);
    }
}

__attribute__((format(printf, 2, 0))) static void
route_warning(const char *module, const char *format, va_list arguments) {
    const TIFFErrorHandler theirs = their_warnings;
    if (current) {
        (void)on_warning(NULL, current, module, format, arguments);
    } else if (theirs) {
        theirs(module, format, arguments);
    }
}

/* GDAL sets its own when it first meets a TIFF, so ours are set for each file. */
static void open_handle(gp_tiff *tiff, const char *mode) {
    const TIFFErrorHandler errors = TIFFSetErrorHandler(route_error);
    const TIFFErrorHandler warnings = TIFFSetWarningHandler(route_warning);
    if (errors != route_error) {
        their_errors = errors;
    }
    if (warnings != route_warning) {
        their_warnings = warnings;
    }
    current = tiff;
    tiff->handle = TIFFClientOpen("image", mode, tiff, read_bytes, write_bytes, seek, leave_open,
                                  size_of, NULL, NULL);
}

static void forget_handle(void) {
    current = NULL;
}

#endif

gpyr_status gp_tiff_open(gp_tiff *tiff, const char *mode) {
    if (tiff->bytes) {
        tiff->stream = fmemopen(tiff->bytes->data, (size_t)tiff->bytes->size, "rb");
    }
    if (!tiff->stream) {
        return GP_FAIL(tiff->context, GPYR_ERROR_MEMORY, "out of memory");
    }
    open_handle(tiff, mode);
    return gp_tiff_check(tiff, tiff->handle != NULL);
}

void gp_tiff_close(gp_tiff *tiff) {
    if (tiff->handle) {
        TIFFCleanup(tiff->handle);
    }
    if (tiff->bytes && tiff->stream) {
        (void)fclose(tiff->stream);
    }
    forget_handle();
}

const void *gp_tiff_array(TIFF *handle, uint32_t tag, TIFFDataType type, uint32_t *count) {
    const TIFFField *field = TIFFFindField(handle, tag, type);
    void *values = NULL;
    uint16_t short_count = 0;
    *count = 0;
    if (!field) {
        return NULL;
    }
    /* The calling convention depends on whether GDAL, in the same process, has named the tag. */
    if (!TIFFFieldPassCount(field)) {
        const bool found = type == TIFF_ASCII && TIFFGetField(handle, tag, &values);
        *count = found ? (uint32_t)strlen(values) : 0;
    } else if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
        (void)TIFFGetField(handle, tag, count, &values);
    } else if (TIFFGetField(handle, tag, &short_count, &values)) {
        *count = short_count;
    }
    return values;
}
