/* A summary as bytes: a signature, numbers of 7 bits a byte with the low bits first, and a
 * checksum.
 *
 *     version, dimension, type; by axis: the image's side, the box's start and its stop
 *     the counts of parts and of pairs
 *     by part: label, step from the last first pixel, size; by axis: its reach before and after
 *     by pair: step of the lesser part, step of the greater; facets by axis; in 3D, vertices
 *     by face, row and stretch: length, part
 *
 * Each number is read within the bounds that the earlier ones leave it. So whatever is accepted can
 * be merged and read without overflow, although only the checksum can tell that it is true. */
#include "gmap/types.h"
#include "levels/blocks/summary.h"

#include <string.h>

enum { VERSION = 1, SIGNATURE_SIZE = 8, CHECKSUM_SIZE = 8, LEAST_PART = 5, LEAST_PAIR = 3 };
static const char signature[SIGNATURE_SIZE] = {'g', 'p', 'y', 'r', '-', 's', 'u', 'm'};

/* FNV-1a. */
uint64_t gp_summary_checksum(const uint8_t *bytes, int64_t size) {
    uint64_t sum = UINT64_C(0xcbf29ce484222325);
    for (int64_t k = 0; k < size - CHECKSUM_SIZE; k++) {
        sum = (sum ^ bytes[k]) * UINT64_C(0x100000001b3);
    }
    return sum;
}

static void locate(const gpyr_summary *summary, int64_t pixel, int64_t at[3]) {
    at[0] = pixel % summary->shape[0];
    at[1] = pixel / summary->shape[0] % summary->shape[1];
    at[2] = pixel / summary->shape[0] / summary->shape[1];
}

typedef struct writer {
    uint8_t *bytes; /* NULL to count them */
    int64_t size;
} writer;

static void put_bits(writer *out, uint64_t value) {
    do {
        if (out->bytes) {
            out->bytes[out->size] = (uint8_t)(value > 127 ? value | 128 : value);
        }
        out->size++;
    } while ((value >>= 7) != 0);
}

static void put(writer *out, int64_t value) {
    put_bits(out, (uint64_t)value);
}

static void put_tables(writer *out, const gpyr_summary *summary) {
    const int n = summary->dimension;
    for (const gp_part *part = summary->parts + 1; part <= summary->parts + summary->count;
         part++) {
        put_bits(out, part->label);
        put(out, part->first - part[-1].first);
        put(out, part->size);
        int64_t at[3];
        locate(summary, part->first, at);
        for (int axis = 0; axis < n && axis < 3; axis++) {
            put(out, at[axis] - part->start[axis]);
            put(out, part->stop[axis] - at[axis]);
        }
    }
    for (int64_t k = 0, a = 0, b = 0; k < summary->pair_count; k++) {
        const gp_pair *pair = &summary->pairs[k];
        put(out, pair->part[0] - a);
        put(out, pair->part[1] - (pair->part[0] == a ? b : pair->part[0]));
        a = pair->part[0];
        b = pair->part[1];
        for (int axis = 0; axis < n; axis++) {
            put(out, pair->facets[axis]);
        }
        for (int side = 0; n == 3 && side < 2; side++) {
            put(out, pair->vertices[side]);
        }
    }
}

static int64_t put_summary(writer out, const gpyr_summary *summary) {
    put(&out, VERSION);
    put(&out, summary->dimension);
    put(&out, summary->type);
    for (int axis = 0; axis < summary->dimension; axis++) {
        put(&out, summary->shape[axis]);
        put(&out, summary->start[axis]);
        put(&out, summary->stop[axis]);
    }
    put(&out, summary->count);
    put(&out, summary->pair_count);
    put_tables(&out, summary);
    for (int k = 0; k < 6; k++) {
        const gp_sheet *face = &summary->faces[k / 2][k % 2];
        const int64_t width = gp_extent(summary, gp_face_axis(k / 2, 0));
        for (int64_t i = 0, x = 0; i < face->count; x = face->items[i++].stop % width) {
            put(&out, face->items[i].stop - x);
            put(&out, face->items[i].part);
        }
    }
    return out.size;
}

int64_t gpyr_summary_to_bytes(const gpyr_summary *summary, void *bytes, int64_t capacity) {
    const int64_t size = put_summary((writer){NULL, SIGNATURE_SIZE}, summary) + CHECKSUM_SIZE;
    if (size <= capacity) {
        uint8_t *out = memcpy(bytes, signature, SIGNATURE_SIZE);
        (void)put_summary((writer){out, SIGNATURE_SIZE}, summary);
        const uint64_t sum = gp_summary_checksum(out, size);
        for (int k = 0; k < CHECKSUM_SIZE; k++) {
            out[size - CHECKSUM_SIZE + k] = (uint8_t)(sum >> 8 * k);
        }
    }
    return size;
}

typedef struct reader {
    const uint8_t *at, *end;
    bool bad;
} reader;

static uint64_t get_bits(reader *in) {
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && in->at < in->end; shift += 7) {
        const uint64_t byte = *in->at++;
        value |= (byte & 127) << shift;
        if (byte < 128) {
            in->bad |= (shift > 0 && byte == 0) || (shift == 63 && byte > 1);
            return value;
        }
    }
    in->bad = true;
    return 0;
}

/* A number from `least` to `most`; any other is bad, and gives `least`. */
static int64_t get(reader *in, int64_t least, int64_t most) {
    const uint64_t value = get_bits(in);
    in->bad |= most < least || value < (uint64_t)least || value > (uint64_t)most;
    return in->bad ? least : (int64_t)value;
}

/* The same, out of what is `left`. */
static int64_t take(reader *in, int64_t least, int64_t *left) {
    const int64_t value = get(in, least, *left);
    *left -= value;
    return value;
}

static void get_parts(reader *in, gpyr_summary *made) {
    int64_t pixels = 1;
    for (int axis = 0; axis < 3; axis++) {
        pixels *= made->stop[axis] - made->start[axis];
    }
    const int64_t last = made->shape[0] * made->shape[1] * made->shape[2] - 1;
    for (int64_t k = 1; k <= made->count && !in->bad; k++) {
        gp_part *part = &made->parts[k];
        part->label = get_bits(in);
        part->first = part[-1].first + get(in, k > 1, last - part[-1].first);
        part->size = take(in, 1, &pixels);
        int64_t at[3];
        locate(made, part->first, at);
        for (int axis = 0; axis < 3; axis++) {
            const bool real = axis < made->dimension;
            const int64_t before = real ? get(in, 0, at[axis] - made->start[axis]) : 0;
            const int64_t after = real ? get(in, 1, made->stop[axis] - at[axis]) : 1;
            part->start[axis] = (int32_t)(at[axis] - before);
            part->stop[axis] = (int32_t)(at[axis] + after);
        }
    }
    in->bad |= pixels != 0;
}

static void get_pairs(reader *in, gpyr_summary *made) {
    int64_t facets[3] = {1, 1, 1}, vertices = 8;
    for (int axis = 0; axis < 3; axis++) {
        for (int across = 0; across < 3; across++) {
            facets[across] *= gp_extent(made, axis) - (axis == across);
        }
        vertices *= gp_extent(made, axis) - 1;
    }
    for (int64_t k = 0, a = 0, b = 0; k < made->pair_count && !in->bad; k++) {
        const int64_t step = get(in, 0, made->count - a);
        a += step;
        b = step > 0 ? a : b;
        b += get(in, 1, made->count - b);
        gp_pair *pair = &made->pairs[k];
        *pair = (gp_pair){.part = {(uint32_t)a, (uint32_t)b}};
        for (int axis = 0; axis < made->dimension && axis < 3; axis++) {
            pair->facets[axis] = take(in, 0, &facets[axis]);
        }
        for (int side = 0; made->dimension == 3 && side < 2; side++) {
            pair->vertices[side] = take(in, 0, &vertices);
        }
    }
}

static gpyr_status get_face(gpyr_context *context, reader *in, gpyr_summary *made, int axis,
                            int side) {
    const int64_t width = gp_extent(made, gp_face_axis(axis, 0));
    for (int64_t rows = gp_extent(made, gp_face_axis(axis, 1)); rows > 0 && !in->bad; rows--) {
        for (int64_t x = 0, last = GPYR_NONE; x < width && !in->bad;) {
            x += get(in, 1, width - x);
            const int64_t part = get(in, 0, made->count);
            in->bad |= part == last;
            last = part;
            GP_TRY(gp_sheet_add(context, &made->faces[axis][side], width, x, (uint32_t)part));
        }
    }
    return GPYR_OK;
}

/* Stops, with no failure, at the first bad number. */
static gpyr_status get_summary(gpyr_context *context, reader *in, gpyr_summary *made) {
    made->dimension = (int)get(in, 1, 3);
    made->type = (gpyr_type)get(in, 0, INT8_MAX);
    for (int axis = 0; axis < 3; axis++) {
        const bool real = axis < made->dimension;
        made->shape[axis] = real ? get(in, 1, GP_MAX_PARTS) : 1;
        made->start[axis] = real ? get(in, 0, GP_MAX_PARTS) : 0;
        made->stop[axis] = real ? get(in, 1, GP_MAX_PARTS) : 1;
    }
    made->count = get(in, 1, gp_min(GP_MAX_PARTS, (in->end - in->at) / LEAST_PART));
    made->pair_count = get(in, 0, (in->end - in->at) / LEAST_PAIR);
    in->bad |= !gp_type_is_valid(made->type) || gp_type_is_float(made->type) ||
               gp_check_box(context, made) != GPYR_OK;
    if (in->bad) {
        return GPYR_OK;
    }
    made->parts = gp_alloc_zeroed(context, made->count + 1, sizeof(gp_part));
    made->pairs = gp_alloc(context, made->pair_count, sizeof(gp_pair));
    GP_TRY(made->parts && made->pairs ? GPYR_OK : GPYR_ERROR_MEMORY);
    get_parts(in, made);
    get_pairs(in, made);
    for (int k = 0; k < 6; k++) {
        GP_TRY(gp_has_face(made, k / 2, k % 2) ? get_face(context, in, made, k / 2, k % 2)
                                               : GPYR_OK);
    }
    return GPYR_OK;
}

gpyr_status gpyr_summary_from_bytes(gpyr_context *context, const void *bytes, int64_t size,
                                    gpyr_summary **summary) {
    const uint8_t *first = bytes;
    if (size <= SIGNATURE_SIZE + CHECKSUM_SIZE || memcmp(first, signature, SIGNATURE_SIZE) != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "these bytes are not a summary");
    }
    reader in = {first + SIGNATURE_SIZE, first + size - CHECKSUM_SIZE, false};
    uint64_t sum = gp_summary_checksum(first, size);
    for (int k = 0; k < CHECKSUM_SIZE; k++) {
        sum ^= (uint64_t)in.end[k] << 8 * k;
    }
    if (sum != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the summary is damaged or cut short");
    }
    if (get(&in, VERSION, INT64_MAX) > VERSION) {
        return GP_FAIL(context, GPYR_ERROR_TOO_NEW, "the summary is from a later release of gpyr");
    }
    gpyr_summary *made = gp_alloc_zeroed(context, 1, sizeof *made);
    gpyr_status status = made ? get_summary(context, &in, made) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK && (in.bad || in.at != in.end)) {
        status = GP_FAIL(context, GPYR_ERROR_FORMAT, "the summary's numbers do not fit together");
    }
    return gp_finish_summary(status, made, summary);
}
