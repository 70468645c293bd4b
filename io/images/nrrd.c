/* NRRD: lines of "field: value" and "key:=value" up to an empty one, and then the samples, unless
 * the header (.nhdr) names their file. The fields that describe the samples go to teem. The keys
 * are where 3D Slicer names the segments of a .seg.nrrd. */
#include "io/images/nrrd.h"

#include "io/images/teem.h"
#include "io/text/printer.h"

#include <strings.h>

/* In the order in which teem needs them. */
static const char *const wanted[] = {"dimension",    "space", "space dimension", "space directions",
                                     "space origin", "type",  "sizes",           "encoding",
                                     "endian",       "kinds", "spacings",        "line skip",
                                     "byte skip"};
enum { DIMENSION, SPACE, SPACE_DIMENSION, SPACE_DIRECTIONS, SPACE_ORIGIN };

typedef struct header {
    const char *lines[GP_LENGTH(wanted)];
    gp_printer fields;
    const char *file, *unit;
    gp_segments segments;
} header;

/* Field names ignore case, and may lack their space. */
static bool is_field(const char *line, const char *name) {
    for (; *name; name++) {
        if (strncasecmp(line, name, 1) == 0) {
            line++;
        } else if (*name != ' ') {
            return false;
        }
    }
    return *line == ':';
}

/* The first of the quoted words that is not empty, or NULL. teem leaks on a missing quote. */
static const char *first_word(char *line) {
    for (char *open = strchr(line, '"'), *close = NULL; open && (close = strchr(open + 1, '"'));
         open = strchr(close + 1, '"')) {
        if (close > open + 1) {
            *close = '\0';
            return open + 1;
        }
    }
    return NULL;
}

static gpyr_status take_field(gpyr_context *context, char *line, header *head) {
    if (is_field(line, "space units") || (is_field(line, "units") && !head->unit)) {
        head->unit = first_word(line);
    }
    if (is_field(line, "data file")) {
        const char *value = strchr(line, ':') + 1;
        head->file = value + strspn(value, " \t");
    }
    for (size_t k = 0; k < GP_LENGTH(wanted); k++) {
        if (is_field(line, wanted[k])) {
            /* Without the space after its colon, teem may take the line for a key. */
            if (head->lines[k] || strlen(line) > GP_TEEM_LINE || strchr(line, '\r') ||
                strchr(line, ':')[1] != ' ') {
                return GP_FAIL(context, GPYR_ERROR_FORMAT,
                               "the NRRD field \"%s\" is given twice, too long or damaged",
                               wanted[k]);
            }
            head->lines[k] = line;
        }
    }
    return GPYR_OK;
}

/* teem leaks if it meets a field without the one that it depends on. */
static gpyr_status gather_fields(gpyr_context *context, header *head) {
    const char *const *lines = head->lines;
    const bool needs_space = lines[SPACE_DIRECTIONS] || lines[SPACE_ORIGIN];
    if (!lines[DIMENSION] || (needs_space && !lines[SPACE] && !lines[SPACE_DIMENSION])) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the NRRD header lacks the field \"%s\"",
                       wanted[lines[DIMENSION] ? SPACE : DIMENSION]);
    }
    for (size_t k = 0; k < GP_LENGTH(wanted); k++) {
        if (lines[k]) {
            gp_put(&head->fields, lines[k]);
            gp_put(&head->fields, "\n");
        }
    }
    gp_put_bytes(&head->fields, "", 1);
    return head->fields.status;
}

static gpyr_status split(gpyr_context *context, char *text, header *head) {
    (void)gp_take_line(&text);
    while (*text) {
        char *line = gp_take_line(&text), *colon = strchr(line, ':');
        if (colon && colon[1] == '=') {
            *colon = '\0';
            GP_TRY(gp_segments_take(context, line, colon + 2, &head->segments));
        } else {
            GP_TRY(take_field(context, line, head));
        }
    }
    return gather_fields(context, head);
}

static gpyr_status read_with(gpyr_context *context, char *text, header *head, gp_source *source,
                             gpyr_image **image) {
    const int64_t offset = (int64_t)strlen(text);
    gp_nrrd_fields parsed;
    GP_TRY(split(context, text, head));
    GP_TRY(gp_teem_parse(context, head->fields.text, &parsed));
    int64_t layer = -1;
    GP_TRY(gp_segments_choose(context, &head->segments, parsed.raw.layout.channels,
                              source->layer ? source->layer : source->dataset, &layer));
    parsed.raw.offset = offset;
    parsed.raw.file = head->file;
    GP_TRY(gp_raw_read(context, &parsed.raw, source, image));
    if (parsed.metadata.has_affine) {
        const char *usual = parsed.metadata.space[0] ? "mm" : NULL;
        (void)gp_unit_set(&parsed.metadata, head->unit ? head->unit : usual);
    }
    (*image)->metadata = parsed.metadata;
    return layer < 0 ? GPYR_OK : gp_segments_apply(context, &head->segments, layer, *image);
}

/* Just past the first empty line, or the end of the text. */
static const char *end_of_header(const char *at) {
    for (bool empty = false; *at && !empty;) {
        const size_t length = strcspn(at, "\n");
        empty = length == (size_t)(*at == '\r');
        at += length + (at[length] != '\0');
    }
    return at;
}

gpyr_status gp_nrrd_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    char *text = gp_raw_header(context, source->bytes.data, end_of_header(source->bytes.data));
    header head = {.fields.context = context};
    const gpyr_status status =
        text ? read_with(context, text, &head, source, image) : GPYR_ERROR_MEMORY;
    gp_free(head.segments.items);
    gp_free(head.fields.text);
    gp_free(text);
    return status;
}
