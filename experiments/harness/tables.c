/* An experiment's own files: CSV, Markdown and JSON. */
#include "experiments/harness/harness.h"
#include "io/json/json.h"

#include <string.h>

const char *const gp_headings[GP_FIELDS] = {"row",  "column",    "published",  "ours", "verdict",
                                            "unit", "tolerance", "real_bytes", "note", "basis"};
const char *const gp_verdict_names[] = {"reproduced", "near", "comparable only", "not measured",
                                        "differs"};
const char *const gp_basis_names[] = {"", "independent", "fitted", "formula", "example"};

void gp_fields_of(const gp_line *line, gp_fields *fields) {
    const gp_result *result = &line->result;
    *fields =
        (gp_fields){.text = {result->row.text, result->column.text, line->published.text,
                             line->ours.text, gp_verdict_names[line->verdict],
                             result->unit ? result->unit : "", line->tolerance.text,
                             fields->real_bytes.text, fields->note, gp_basis_names[result->basis]}};
    const char *const notes[] = {line->distance.text,
                                 line->verdict == GP_NEAR ? result->if_near : NULL,
                                 result->only_comparable, result->note};
    for (size_t k = 0; k < GP_LENGTH(notes); k++) {
        const size_t used = strlen(fields->note);
        if (notes[k] && notes[k][0]) {
            (void)snprintf(fields->note + used, sizeof fields->note - used, "%s%s",
                           used > 0 ? "; " : "", notes[k]);
        }
    }
    if (result->real_bytes > 0) {
        fields->real_bytes = gp_write_words("%" PRId64, result->real_bytes);
    }
}

unsigned gp_fields_in_use(const gp_trial *trial) {
    unsigned used = 0;
    for (int64_t k = 0; k < trial->count; k++) {
        gp_fields fields;
        gp_fields_of(&trial->lines[k], &fields);
        for (int c = 0; c < GP_FIELDS; c++) {
            used |= (unsigned)(fields.text[c][0] != '\0') << c;
        }
    }
    return used;
}

/* No field holds a user's text, or a quote. */
static void csv_line(FILE *stream, const char *const *fields) {
    for (int c = 0; c < GP_FIELDS; c++) {
        const char *quote = strchr(fields[c], ',') ? "\"" : "";
        (void)fprintf(stream, "%s%s%s%c", quote, fields[c], quote, c + 1 < GP_FIELDS ? ',' : '\n');
    }
}

static void write_csv(FILE *stream, const void *user) {
    const gp_trial *trial = user;
    csv_line(stream, gp_headings);
    for (int64_t k = 0; k < trial->count; k++) {
        gp_fields fields;
        gp_fields_of(&trial->lines[k], &fields);
        csv_line(stream, fields.text);
    }
}

static void markdown_line(FILE *stream, const char *const *fields, unsigned used) {
    for (int c = 0; c < GP_FIELDS; c++) {
        if (used >> c & 1) {
            (void)fprintf(stream, "| %s ", fields ? fields[c] : "---");
        }
    }
    (void)fputs(used ? "|\n" : "", stream);
}

static void write_markdown(FILE *stream, const void *user) {
    const gp_trial *trial = user;
    const gp_experiment *experiment = trial->experiment;
    const unsigned used = gp_fields_in_use(trial);
    (void)fprintf(stream, "# %s\n\n%s.\n\n%s\n\n", experiment->title, experiment->paper,
                  experiment->method);
    if (trial->remark[0]) {
        (void)fprintf(stream, "Note: %s.\n\n", trial->remark);
    }
    markdown_line(stream, gp_headings, used);
    markdown_line(stream, NULL, used);
    for (int64_t k = 0; k < trial->count; k++) {
        gp_fields fields;
        gp_fields_of(&trial->lines[k], &fields);
        markdown_line(stream, fields.text, used);
    }
    for (int k = 0; k < trial->figure_count; k++) {
        const char *caption = trial->figures[k].caption;
        (void)fprintf(stream, "\n%s:\n\n![%s](%s.svg)\n", caption, caption,
                      trial->figures[k].file.text);
    }
}

gp_machine gp_describe_machine(void) {
#ifdef __clang__
    gp_machine machine = {"Clang " __clang_version__, "unknown"};
#else
    gp_machine machine = {"GCC " __VERSION__, "unknown"};
#endif
    FILE *facts = fopen("/proc/cpuinfo", "re");
    char line[256];
    while (facts && fgets(line, sizeof line, facts)) {
        if (sscanf(line, "model name : %127[^\n]", machine.processor) == 1) {
            break;
        }
    }
    if (facts) {
        (void)fclose(facts);
    }
    return machine;
}

static void json_text(FILE *stream, const char *key, const char *text) {
    (void)fprintf(stream, "  \"%s\": ", key);
    gp_json_write_string(stream, text);
    (void)fputs(",\n", stream);
}

static void write_record(FILE *stream, const void *user) {
    const gp_trial *trial = user;
    const gp_machine machine = gp_describe_machine();
    (void)fputs("{\n", stream);
    json_text(stream, "experiment", trial->experiment->name);
    json_text(stream, "version", gpyr_version());
    json_text(stream, "compiler", machine.compiler);
    json_text(stream, "processor", machine.processor);
    json_text(stream, "remark", trial->remark);
    (void)fprintf(stream, "  \"threads\": %d,\n  \"quick\": %s,\n  \"parameters\": {",
                  trial->run->threads, gp_is_quick(trial) ? "true" : "false");
    for (int k = 0; k < trial->parameter_count; k++) {
        (void)fprintf(stream, "%s\"%s\": %" PRId64, k > 0 ? ", " : "", trial->parameters[k].name,
                      trial->parameters[k].value);
    }
    (void)fputs("}\n}\n", stream);
}

gpyr_status gp_write_tables(gpyr_context *context, gp_trial *trial) {
    const char *name = trial->experiment->name;
    GP_TRY(gp_write_file(context, trial->run, name, ".csv", write_csv, trial));
    GP_TRY(gp_write_file(context, trial->run, name, ".md", write_markdown, trial));
    return gp_write_file(context, trial->run, name, ".json", write_record, trial);
}
