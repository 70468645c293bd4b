/* From the encodings that editors and spreadsheets save to UTF-8. */
#ifndef IO_TEXT_ENCODING_H
#define IO_TEXT_ENCODING_H

#include "io/file/file.h"

/* The bytes of a text file as UTF-8: without a byte-order mark, and converted from UTF-16. */
gpyr_status gp_text_decode(gpyr_context *context, const void *data, int64_t size, gp_bytes *text);

/* The length of the UTF-8 character at `text`, and its code point; 0 if it is malformed. */
size_t gp_utf8_decode(const char *text, uint32_t *code);

#endif
