/* Two summaries, each without its signature and checksum; the first byte is the first's length.
 * Whatever is accepted must give the same bytes back, and be safe to merge and to read. */
#include "levels/blocks/summary.h"
#include "tests/fuzz/fuzz.h"

#include <gpyr/tables.h>
#include <string.h>

static void use(gpyr_context *context, const gpyr_summary *summary) {
    gpyr_table *regions = NULL, *contacts = NULL;
    (void)gpyr_table_of_summary_regions(context, summary, NULL, &regions);
    (void)gpyr_table_of_summary_contacts(context, summary, NULL, &contacts);
    gpyr_table_free(regions);
    gpyr_table_free(contacts);
}

static gpyr_summary *parse(gpyr_context *context, const uint8_t *data, size_t size) {
    static const char signature[8] = {'g', 'p', 'y', 'r', '-', 's', 'u', 'm'};
    const size_t total = size + 16;
    uint8_t *bytes = calloc(2, total);
    fuzz_require(bytes != NULL);
    memcpy(bytes, signature, sizeof signature);
    memcpy(bytes + 8, data, size);
    const uint64_t sum = gp_summary_checksum(bytes, (int64_t)total);
    for (size_t k = 0; k < 8; k++) {
        bytes[8 + size + k] = (uint8_t)(sum >> 8 * k);
    }
    gpyr_summary *summary = NULL;
    if (gpyr_summary_from_bytes(context, bytes, (int64_t)total, &summary) == GPYR_OK) {
        fuzz_require(gpyr_summary_to_bytes(summary, bytes + total, (int64_t)total) ==
                     (int64_t)total);
        fuzz_require(memcmp(bytes, bytes + total, total) == 0);
        use(context, summary);
    }
    free(bytes);
    return summary;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0 || data[0] >= size) {
        return 0;
    }
    gpyr_context *context = fuzz_context();
    gpyr_summary *first = parse(context, data + 1, data[0]);
    gpyr_summary *second = parse(context, data + 1 + data[0], size - 1 - data[0]);
    gpyr_summary *merged = NULL;
    gpyr_list numbers = {0}, corners = {0};
    if (first && second &&
        gpyr_summary_merge(context, first, second, &numbers, &corners, &merged) == GPYR_OK) {
        use(context, merged);
    }
    gpyr_list_free(&numbers);
    gpyr_list_free(&corners);
    gpyr_summary_free(first);
    gpyr_summary_free(second);
    gpyr_summary_free(merged);
    fuzz_finish(context);
    return 0;
}
