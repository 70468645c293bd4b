#include "io/text/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* Every text that gpyr reads starts with a mark or an ASCII character, which has one zero byte. */
static bool is_utf16(const uint8_t *bytes, int64_t size, bool *big_endian) {
    if (size < 2) {
        return false;
    }
    *big_endian = bytes[0] == 0 || bytes[0] == 0xfe;
    return (bytes[0] == 0) != (bytes[1] == 0) || (bytes[0] == 0xfe && bytes[1] == 0xff) ||
           (bytes[0] == 0xff && bytes[1] == 0xfe);
}

/* `text` has room for three bytes for every two. */
static gpyr_status convert_utf16(const uint8_t *bytes, int64_t size, bool big_endian,
                                 gp_bytes *text) {
    iconv_t converter = iconv_open("UTF-8", big_endian ? "UTF-16BE" : "UTF-16LE");
    if ((intptr_t)converter == -1) {
        return errno == EINVAL ? GPYR_ERROR_FORMAT : GPYR_ERROR_MEMORY;
    }
    const int mark = bytes[big_endian] == 0xff && bytes[!big_endian] == 0xfe ? 2 : 0;
    /* iconv() takes its input as a pointer to change, though it changes none of it. */
    union {
        const uint8_t *bytes;
        char *text;
    } in = {bytes + mark};
    char *out = text->data;
    size_t left = (size_t)(size - mark), room = left / 2 * 3;
    const bool whole = iconv(converter, &in.text, &left, &out, &room) != (size_t)-1;
    (void)iconv_close(converter);
    text->size = out - text->data;
    return whole ? GPYR_OK : GPYR_ERROR_FORMAT;
}

static gpyr_status copy_utf8(const uint8_t *bytes, int64_t size, gp_bytes *text) {
    const int64_t mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    text->size = size - mark;
    if (text->size > 0) {
        memcpy(text->data, bytes + mark, (size_t)text->size);
    }
    return GPYR_OK;
}

gpyr_status gp_text_decode(gpyr_context *context, const void *data, int64_t size, gp_bytes *text) {
    const uint8_t *bytes = data;
    bool big_endian = false;
    const bool wide = is_utf16(bytes, size, &big_endian);
    gp_bytes made = {.data = gp_alloc(context, (wide ? size / 2 * 3 : size) + 1, 1)};
    if (!made.data) {
        return GPYR_ERROR_MEMORY;
    }
    const gpyr_status status =
        wide ? convert_utf16(bytes, size, big_endian, &made) : copy_utf8(bytes, size, &made);
    if (status != GPYR_OK || memchr(made.data, 0, (size_t)made.size)) {
        gp_free(made.data);
        if (status == GPYR_ERROR_MEMORY) {
            return GP_FAIL(context, status, "out of memory");
        }
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "not text in UTF-8 or UTF-16");
    }
    made.data[made.size] = '\0';
    *text = made;
    return GPYR_OK;
}

size_t gp_utf8_decode(const char *text, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t first = (uint8_t)text[0];
    const size_t length = first < 0x80 ? 1 : 2U + (first >= 0xe0) + (first >= 0xf0);
    *code = length == 1 ? first : first & (0xffU >> length);
    for (size_t k = 1; k < length; k++) {
        const uint8_t next = (uint8_t)text[k];
        if ((next & 0xc0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (next & 0x3fU);
    }
    const bool valid = (first & 0xc0) != 0x80 && *code >= least[length] && *code <= 0x10ffff &&
                       (*code < 0xd800 || *code > 0xdfff);
    return valid ? length : 0;
}
