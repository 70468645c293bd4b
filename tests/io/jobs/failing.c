#include "tests/io/jobs/failing.h"

#include <dirent.h>

enum { MOST_WORDS = 8, LONGEST = 256 };

typedef struct command {
    char words[MOST_WORDS][LONGEST]; /* the first is the path */
    gpyr_setting settings[MOST_WORDS];
    const gpyr_pyramid *pyramid;
} command;

/* Returns the rest, after any bar. */
static const char *parse(const char *line, command *it) {
    *it = (command){0};
    for (int k = 0; *line && *line != '|'; k++, line += *line == ' ') {
        char word[LONGEST] = "";
        const size_t length = strcspn(line, " |");
        cr_assert(k < MOST_WORDS && length < LONGEST / 2);
        memcpy(word, line, length);
        line += length;
        const char *file = k == 0 ? word : strchr(word, '@');
        (void)snprintf(it->words[k], LONGEST, "%.*s%s", file ? (int)(file - word) : (int)length,
                       word, file ? scratch_path(file + (k > 0)) : "");
        if (k > 0) {
            char *sign = strchr(it->words[k], '=');
            it->settings[k - 1] = (gpyr_setting){it->words[k], sign ? sign + 1 : ""};
            it->words[k][strcspn(it->words[k], "=")] = '\0';
        }
    }
    return line + (*line == '|');
}

gpyr_pyramid *built(const char *line) {
    command it;
    gpyr_pyramid *pyramid = NULL;
    parse(line, &it);
    assert_ok(
        gpyr_build(test_context(), &(gpyr_source){.path = it.words[0]}, it.settings, &pyramid));
    return pyramid;
}

void export_and_free(gpyr_pyramid *pyramid, const char *line) {
    command it;
    parse(line, &it);
    assert_ok(gpyr_export(test_context(), pyramid, it.words[0], it.settings));
    gpyr_pyramid_free(pyramid);
}

static gpyr_status try_build(gpyr_context *context, void *user) {
    const command *it = user;
    gpyr_pyramid *pyramid = NULL;
    const gpyr_status status =
        gpyr_build(context, &(gpyr_source){.path = it->words[0]}, it->settings, &pyramid);
    require((status == GPYR_OK) == (pyramid != NULL));
    gpyr_pyramid_free(pyramid);
    return status;
}

void fail_build(const char *line) {
    command it;
    parse(line, &it);
    fail_each_allocation(try_build, &it);
}

static gpyr_status try_export(gpyr_context *context, void *user) {
    const command *it = user;
    const int files = count_scratch_files();
    const gpyr_status status = gpyr_export(context, it->pyramid, it->words[0], it->settings);
    if (status != GPYR_OK) {
        const gp_bytes left = bytes_of_file(it->words[0]);
        require(strcmp(left.data, "old") == 0 && count_scratch_files() == files);
        gp_free(left.data);
    }
    return status;
}

void fail_exports(gpyr_pyramid *pyramid, const char *lines) {
    while (*lines) {
        command it;
        lines = parse(lines, &it);
        it.pyramid = pyramid;
        /* First, so that an index that the pyramid makes and keeps is not taken for a leak. */
        assert_ok(gpyr_export(test_context(), pyramid, it.words[0], it.settings));
        file_of_literal(strrchr(it.words[0], '/') + 1, "old");
        fail_each_allocation(try_export, &it);
    }
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    gpyr_pyramid_free(pyramid);
}

const char *copy_input(const char *source, const char *prefix, const char *name) {
    char path[1024];
    (void)snprintf(path, sizeof path, SOURCE_DIR "/tests/%s", source);
    const gp_bytes bytes = bytes_of_file(path);
    FILE *file = fopen(scratch_path(name), "wb");
    require(file && fputs(prefix, file) >= 0 &&
            fwrite(bytes.data, 1, (size_t)bytes.size, file) == (size_t)bytes.size &&
            fclose(file) == 0);
    gp_free(bytes.data);
    return scratch_path(name);
}
