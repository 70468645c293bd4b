#include "io/text/encoding.h"

#include <string.h>

enum { BYTE_ORDER_MARK = 0xfeff, HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00 };

typedef struct utf16 {
    const uint8_t *at, *end;
    bool big_endian;
} utf16;

/* Every text that gpyr reads starts with a mark or an ASCII character, which has one zero byte. */
static bool is_utf16(const uint8_t *bytes, int64_t size, bool *big_endian) {
    if (size < 2) {
        return false;
    }
    *big_endian = bytes[0] == 0 || bytes[0] == 0xfe;
    return (bytes[0] == 0) != (bytes[1] == 0) || (bytes[0] == 0xfe && bytes[1] == 0xff) ||
           (bytes[0] == 0xff && bytes[1] == 0xfe);
}

/* 0, which no text holds, if the bytes end in the middle. */
static uint32_t next_unit(utf16 *text) {
    if (text->end - text->at < 2) {
        return 0;
    }
    const uint32_t low = text->at[text->big_endian], high = text->at[!text->big_endian];
    text->at += 2;
    return high << 8 | low;
}

/* 0 for half a surrogate pair. */
static uint32_t next_character(utf16 *text) {
    const uint32_t first = next_unit(text);
    if ((first & 0xf800) != HIGH_SURROGATE) {
        return first;
    }
    const uint32_t second = next_unit(text);
    if (first >= LOW_SURROGATE || (second & 0xfc00) != LOW_SURROGATE) {
        return 0;
    }
    return 0x10000 + ((first - HIGH_SURROGATE) << 10 | (second - LOW_SURROGATE));
}

static void append_utf8(gp_bytes *text, uint32_t character) {
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    const int tail = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    text->data[text->size++] = (char)(leads[tail] | character >> 6 * tail);
    for (int k = tail - 1; k >= 0; k--) {
        text->data[text->size++] = (char)(0x80 | (character >> 6 * k & 0x3f));
    }
}

static bool convert_utf16(utf16 source, gp_bytes *text) {
    while (source.at < source.end) {
        const uint32_t character = next_character(&source);
        if (character == 0) {
            return false;
        }
        if (character != BYTE_ORDER_MARK || text->size > 0) {
            append_utf8(text, character);
        }
    }
    return true;
}

static bool copy_utf8(const uint8_t *bytes, int64_t size, gp_bytes *text) {
    const int64_t mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    text->size = size - mark;
    if (text->size > 0) {
        memcpy(text->data, bytes + mark, (size_t)text->size);
    }
    return !memchr(text->data, 0, (size_t)text->size);
}

gpyr_status gp_text_decode(gpyr_context *context, const void *data, int64_t size, gp_bytes *text) {
    const uint8_t *bytes = data;
    bool big_endian = false;
    const bool wide = is_utf16(bytes, size, &big_endian);
    gp_bytes made = {.data = gp_alloc(context, (wide ? size / 2 * 3 : size) + 1, 1)};
    if (!made.data) {
        return GPYR_ERROR_MEMORY;
    }
    if (!(wide ? convert_utf16((utf16){bytes, bytes + size, big_endian}, &made)
               : copy_utf8(bytes, size, &made))) {
        gp_free(made.data);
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
