/* teem parses and checks the fields of a NRRD header.
 *
 * It is not given more, for it trusts its input: it opens any path that a header names, uses that
 * as a printf format, formats long lines and long numbers into buffers of a fixed size, leaks on
 * damaged bzip2 data, and allocates outside our budget. Its messages are global and its numbers
 * follow the locale, so each use holds a lock and sets the thread's locale. */
#include "io/images/teem.h"

#include <dlfcn.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <string.h>
#include <teem/nrrd.h>

typedef struct library {
    __typeof__(nrrdNew) *nrrdNew;
    __typeof__(nrrdNix) *nrrdNix;
    __typeof__(nrrdIoStateNew) *nrrdIoStateNew;
    __typeof__(nrrdIoStateNix) *nrrdIoStateNix;
    const NrrdFormat *const *nrrdFormatNRRD;
    __typeof__(biffGetDone) *biffGetDone;
} library;

/* A parsed header. */
typedef struct session {
    library teem;
    Nrrd *nrrd;
    NrrdIoState *state;
} session;

static bool find(void *handle, const char *name, void *pointer) {
    void *symbol = dlsym(handle, name);
    memcpy(pointer, &symbol, sizeof symbol);
    return symbol != NULL;
}

#define FIND(name) find(handle, #name, &teem->name)

/* The library stays loaded. Its structs are public, so it must be the version of our headers. */
static gpyr_status load(gpyr_context *context, library *teem) {
    static const char *const names[] = {"libteem.so.2", "libteem.so.1", "libteem.so",
                                        "libteem.dylib"};
    for (size_t k = 0; k < GP_LENGTH(names); k++) {
        void *handle = dlopen(names[k], RTLD_LAZY | RTLD_LOCAL);
        const char *const *version = handle ? dlsym(handle, "airTeemVersion") : NULL;
        if (version && strcmp(*version, TEEM_VERSION_STRING) == 0 && FIND(nrrdNew) &&
            FIND(nrrdNix) && FIND(nrrdIoStateNew) && FIND(nrrdIoStateNix) && FIND(nrrdFormatNRRD) &&
            FIND(biffGetDone)) {
            return GPYR_OK;
        }
    }
    return GP_FAIL(context, GPYR_ERROR_FORMAT,
                   "NRRD needs teem " TEEM_VERSION_STRING
                   ", which is not installed; on Debian, install libteem2");
}

/* teem's message has a line for each function, as "[nrrd] name: text", and the cause comes last. */
static gpyr_status refuse(gpyr_context *context, const session *with) {
    char *lines = with->teem.biffGetDone("nrrd"), none[] = "";
    char *cause = none;
    for (char *at = lines ? lines : none; *at;) {
        char *text = strstr(gp_take_line(&at), ": ");
        cause = text ? text + 2 : cause;
    }
    for (char *c = cause; *c; c++) {
        *c = (char)(*c >= ' ' && *c <= '~' ? *c : '?');
    }
    gp_say(context, "the NRRD header is truncated or damaged: %.200s", cause);
    free(lines);
    return GPYR_ERROR_FORMAT;
}

static bool has_direction(const Nrrd *nrrd, unsigned axis) {
    return nrrd->spaceDim > 0 && isfinite(nrrd->axis[axis].spaceDirection[0]);
}

/* Colours, vectors and Slicer's layers are a first axis that is not one of space or time. */
static bool starts_with_channels(const Nrrd *nrrd) {
    const int kind = nrrd->axis[0].kind;
    return nrrd->dim > 1 && !has_direction(nrrd, 0) &&
           (kind == nrrdKindUnknown ? has_direction(nrrd, 1) : kind > nrrdKindTime);
}

static void find_space(const Nrrd *nrrd, const NrrdAxisInfo *axes, int count,
                       gp_metadata *metadata) {
    const int space = nrrd->space;
    const bool lps =
        space == nrrdSpaceLeftPosteriorSuperior || space == nrrdSpaceLeftPosteriorSuperiorTime;
    const bool las =
        space == nrrdSpaceLeftAnteriorSuperior || space == nrrdSpaceLeftAnteriorSuperiorTime;
    const bool ras =
        space == nrrdSpaceRightAnteriorSuperior || space == nrrdSpaceRightAnteriorSuperiorTime;
    double matrix[3][4] = {{0}};
    for (int row = 0; row < gp_min(nrrd->spaceDim, 3); row++) {
        const double sign = las && row == 0 ? -1 : 1; /* LAS becomes RAS. */
        matrix[row][3] = isfinite(nrrd->spaceOrigin[row]) ? sign * nrrd->spaceOrigin[row] : 0;
        for (int axis = 0; axis < gp_min(count, 3); axis++) {
            const double step = axes[axis].spaceDirection[row];
            matrix[row][axis] = axis == 2 && isnan(step) ? 0 : sign * step;
        }
    }
    gp_affine_set_centred(metadata, matrix);
    const bool in_body = metadata->has_affine && (lps || las || ras);
    if (in_body) {
        memcpy(metadata->space, lps ? "LPS" : "RAS", sizeof metadata->space);
    }
}

static void find_place(const Nrrd *nrrd, const NrrdAxisInfo *axes, int count,
                       gp_metadata *metadata) {
    if (nrrd->spaceDim > 0) {
        find_space(nrrd, axes, count, metadata);
    }
    double spacing[GPYR_MAX_DIMENSION];
    for (int axis = 0; axis < count; axis++) {
        spacing[axis] = axis > 2 && isnan(axes[axis].spacing) ? 1 : fabs(axes[axis].spacing);
    }
    if (!metadata->has_affine) {
        (void)gp_spacing_set(metadata, count, spacing);
    }
    if (count == 4 && (axes[3].kind == nrrdKindTime || axes[3].kind == nrrdKindList)) {
        memcpy(metadata->axes, "tzyx", sizeof "tzyx");
    }
}

static gpyr_status copy_fields(gpyr_context *context, const session *with, gp_nrrd_fields *parsed) {
    const Nrrd *nrrd = with->nrrd;
    const NrrdIoState *state = with->state;
    if (nrrd->type == nrrdTypeBlock) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the NRRD type is no integer or float");
    }
    /* teem's types run from char to unsigned long long, each signed and then unsigned. */
    const int rank = nrrd->type - nrrdTypeChar;
    const char *coding = state->encoding->suffix;
    parsed->raw = (gp_raw){.layout.type = nrrd->type == nrrdTypeFloat ? GPYR_FLOAT32
                                          : nrrd->type == nrrdTypeDouble
                                              ? GPYR_FLOAT64
                                              : gp_integer_type(rank % 2 == 0, 1 << rank / 2),
                           .coding = strcmp(coding, "raw") == 0      ? GP_CODING_BYTES
                                     : strcmp(coding, "raw.gz") == 0 ? GP_CODING_DEFLATE
                                     : strcmp(coding, "ascii") == 0  ? GP_CODING_TEXT
                                     : strcmp(coding, "hex") == 0    ? GP_CODING_HEX
                                                                     : GP_CODING_BZIP2,
                           .big_endian = state->endian == airEndianBig,
                           .line_skip = state->lineSkip,
                           .byte_skip = state->byteSkip};
    if (parsed->raw.coding == GP_CODING_BZIP2 && strcmp(coding, "raw.bz2") != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the NRRD encoding %s is not read",
                       state->encoding->name);
    }
    int64_t sizes[NRRD_DIM_MAX] = {0};
    for (unsigned axis = 0; axis < nrrd->dim; axis++) {
        const size_t size = nrrd->axis[axis].size;
        sizes[axis] = size > INT64_MAX ? INT64_MAX : (int64_t)size;
    }
    const int first = starts_with_channels(nrrd), count = (int)nrrd->dim - first;
    GP_TRY(gp_raw_shape(context, count, sizes + first, first ? sizes[0] : 1, &parsed->raw.layout));
    find_place(nrrd, nrrd->axis + first, count, &parsed->metadata);
    return GPYR_OK;
}

static gpyr_status parse(gpyr_context *context, const char *fields, gp_nrrd_fields *parsed) {
    session with = {0};
    GP_TRY(load(context, &with.teem));
    with.nrrd = with.teem.nrrdNew();
    with.state = with.teem.nrrdIoStateNew();
    gpyr_status status = GPYR_OK;
    if (with.state) {
        /* nrrdStringRead() leaks on a bad header, so we take its place: it reads the first line. */
        with.state->line = strdup("NRRD0005");
        with.state->lineLen = sizeof "NRRD0005";
        with.state->headerStringRead = fields;
    }
    if (with.nrrd && with.state && with.state->line) {
        with.state->skipData = AIR_TRUE;
        status = (*with.teem.nrrdFormatNRRD)->read(NULL, with.nrrd, with.state) == 0
                     ? copy_fields(context, &with, parsed)
                     : refuse(context, &with);
    } else {
        status = GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    if (with.state) {
        (void)with.teem.nrrdIoStateNix(with.state);
    }
    (void)with.teem.nrrdNix(with.nrrd);
    return status;
}

gpyr_status gp_teem_parse(gpyr_context *context, const char *fields, gp_nrrd_fields *parsed) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    *parsed = (gp_nrrd_fields){0};
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    const locale_t usual = uselocale(plain);
    (void)pthread_mutex_lock(&lock);
    const gpyr_status status = parse(context, fields, parsed);
    (void)pthread_mutex_unlock(&lock);
    (void)uselocale(usual);
    freelocale(plain);
    return status;
}
