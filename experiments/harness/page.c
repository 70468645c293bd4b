/* The report page. */
#include "experiments/harness/harness.h"

#include <string.h>

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<title>gpyr beside the papers</title>\n<style>\n"
    "body { font: 15px/1.45 sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }\n"
    "table { border-collapse: collapse; margin: 1em 0 }\n"
    "th, td { border-bottom: 1px solid #ddd; padding: 2px 10px; text-align: left }\n"
    "figure { display: inline-block; margin: 0.5em; min-width: 20em; vertical-align: top }\n"
    "img { max-width: 100%; max-height: 22em }\nfigcaption { width: 0; min-width: 100% }\n"
    ".differs { background: #fcc }\n.near { background: #ffd }\n.reproduced { background: #efe }\n"
    "</style>\n<h1>gpyr beside the papers</h1>\n"
    "<p>A row is <em>reproduced</em> if ours is within one unit of the published value's last "
    "digit, or equal to a count; <em>near</em> if it is just outside, for the reason given; "
    "<em>comparable only</em> if it cannot be expected to match; <em>not measured</em> if we have "
    "no value; and otherwise it <em>differs</em>.</p>\n"
    "<p>Its basis is <em>independent</em> if it follows the paper's method with nothing fitted, "
    "<em>fitted</em> if something was chosen to suit published values, <em>formula</em> if it is "
    "arithmetic alone, and <em>example</em> if it is a property of an example of ours.</p>\n";

static void element(FILE *stream, const char *tag, const char *text) {
    (void)fprintf(stream, "<%s>", tag);
    for (; *text; text++) {
        (void)fprintf(stream, strchr("<>&\"", *text) ? "&#%d;" : "%c", *text);
    }
    (void)fprintf(stream, "</%s>", tag);
}

static void table_row(FILE *stream, const char *tag, const char *const *fields, unsigned used) {
    for (int c = 0; c < GP_FIELDS; c++) {
        if (used >> c & 1) {
            element(stream, tag, fields[c]);
        }
    }
    (void)fputs("</tr>\n", stream);
}

static void write_table(FILE *stream, const gp_trial *trial) {
    static const char *const classes[] = {"reproduced", "near", "comparable", "absent", "differs"};
    const unsigned used = gp_fields_in_use(trial);
    (void)fputs("<table>\n<tr>", stream);
    table_row(stream, "th", gp_headings, used);
    for (int64_t k = 0; k < trial->count; k++) {
        gp_fields fields;
        gp_fields_of(&trial->lines[k], &fields);
        (void)fprintf(stream, "<tr class=\"%s\">", classes[trial->lines[k].verdict]);
        table_row(stream, "td", fields.text, used);
    }
    (void)fputs("</table>\n", stream);
}

static void write_section(FILE *stream, const gp_trial *trial) {
    const gp_experiment *experiment = trial->experiment;
    (void)fprintf(stream, "<section id=\"%s\">\n", experiment->name);
    element(stream, "h2", experiment->title);
    element(stream, "cite", experiment->paper);
    element(stream, "p", experiment->method);
    element(stream, "p", trial->remark);
    for (int k = 0; k < trial->figure_count; k++) {
        (void)fprintf(stream, "\n<figure><img src=\"%s.svg\" alt=\"\">",
                      trial->figures[k].file.text);
        element(stream, "figcaption", trial->figures[k].caption);
        (void)fputs("</figure>", stream);
    }
    (void)fprintf(stream,
                  "\n<p><a href=\"%s.csv\">CSV</a>, <a href=\"%s.json\">parameters</a></p>\n",
                  experiment->name, experiment->name);
    write_table(stream, trial);
    (void)fputs("</section>\n", stream);
}

static void write_counts(FILE *stream, const gp_trial *trial) {
    const gp_line_counts tally = gp_count_lines(trial);
    const char *name = trial->experiment->name;
    (void)fprintf(stream, "<tr%s><td><a href=\"#%s\">%s</a></td>",
                  tally.verdicts[GP_DIFFERS] > 0 ? " class=\"differs\"" : "", name, name);
    for (gp_basis basis = GP_INDEPENDENT; basis <= GP_EXAMPLE; basis++) {
        (void)fprintf(stream, "<td>%" PRId64 "</td>", tally.reproduced[basis]);
    }
    for (gp_verdict verdict = GP_NEAR; verdict < GP_VERDICTS; verdict++) {
        (void)fprintf(stream, "<td>%" PRId64 "</td>", tally.verdicts[verdict]);
    }
    element(stream, "td", trial->experiment->title);
    (void)fputs("</tr>\n", stream);
}

static void write_page(FILE *stream, const void *user) {
    const gp_trial *trials = user;
    const gp_machine machine = gp_describe_machine();
    char about[512];
    (void)snprintf(about, sizeof about, "gpyr %s, %s, %d threads of %s%s.", gpyr_version(),
                   machine.compiler, trials->run->threads, machine.processor,
                   gp_is_quick(trials) ? "; small sizes only" : "");
    (void)fputs(head, stream);
    element(stream, "p", about);
    (void)fputs("\n<table>\n<tr><th>experiment</th>", stream);
    for (gp_basis basis = GP_INDEPENDENT; basis <= GP_EXAMPLE; basis++) {
        element(stream, "th", gp_write_words("reproduced: %s", gp_basis_names[basis]).text);
    }
    for (gp_verdict verdict = GP_NEAR; verdict < GP_VERDICTS; verdict++) {
        element(stream, "th", gp_verdict_names[verdict]);
    }
    (void)fputs("<th>what it shows</th></tr>\n", stream);
    for (const gp_trial *trial = trials; trial->experiment; trial++) {
        write_counts(stream, trial);
    }
    (void)fputs("</table>\n", stream);
    for (const gp_trial *trial = trials; trial->experiment; trial++) {
        write_section(stream, trial);
    }
    (void)fputs("</html>\n", stream);
}

gpyr_status gp_write_page(gpyr_context *context, gp_run_state *run, const gp_trial *trials) {
    return gp_write_file(context, run, "index", ".html", write_page, trials);
}
