/* gpyr reproduce. */
#include "command.h"

#include <gpyr/reproduce.h>

#include <string.h>

typedef struct listing {
    invocation *call;
    int printed;
    gpyr_status status;
} listing;

static void print_line(void *user, const gpyr_outcome *outcome) {
    listing *list = user;
    clear_progress();
    if (list->printed++ == 0) {
        printf("%-20s %10s %16s %8s\n", "experiment", "reproduced", "comparable only", "differs");
    }
    printf("%-20s %10" PRId64 " %16" PRId64 " %8" PRId64 "%s%s\n", outcome->name,
           outcome->reproduced, outcome->comparable, outcome->differing,
           outcome->remark[0] ? "  " : "", outcome->remark);
}

static void print_json(void *user, const gpyr_outcome *outcome) {
    listing *list = user;
    clear_progress();
    printf("%s\n  {\"name\": \"%s\", \"reproduced\": %" PRId64 ", \"comparable\": %" PRId64
           ", \"differs\": %" PRId64 ", \"remark\": ",
           list->printed++ == 0 ? "[" : ",", outcome->name, outcome->reproduced,
           outcome->comparable, outcome->differing);
    const gpyr_status status = print_json_text(list->call->context, outcome->remark);
    list->status = status == GPYR_OK ? list->status : status;
    printf("}");
}

static void list_experiments(bool json) {
    for (int k = 0; gpyr_experiment_name(k); k++) {
        if (json) {
            printf("%s\n  {\"name\": \"%s\", \"title\": \"%s\"}", k == 0 ? "[" : ",",
                   gpyr_experiment_name(k), gpyr_experiment_title(k));
        } else {
            printf("%-20s %s\n", gpyr_experiment_name(k), gpyr_experiment_title(k));
        }
    }
    (void)fputs(json ? "\n]\n" : "", stdout);
}

static bool is_experiment(const char *name) {
    int k = 0;
    while (gpyr_experiment_name(k) && strcmp(gpyr_experiment_name(k), name) != 0) {
        k++;
    }
    return gpyr_experiment_name(k) != NULL;
}

static gpyr_status run(invocation *call) {
    const bool json = option_text(call, "json");
    for (int k = 0; k < call->operand_count; k++) {
        if (!is_experiment(call->operands[k])) {
            return MISUSE(call, "there is no experiment '%s' (--list names them)",
                          call->operands[k]);
        }
    }
    if (option_text(call, "list")) {
        list_experiments(json);
        return GPYR_OK;
    }
    const char *folder = option_text(call, "output") ? option_text(call, "output") : "reproduced";
    listing list = {.call = call};
    const gpyr_reproduce_options options = {.names = (const char *const *)call->operands,
                                            .name_count = call->operand_count,
                                            .images = option_text(call, "images"),
                                            .quick = option_text(call, "quick") != NULL,
                                            .report = json ? print_json : print_line,
                                            .user = &list,
                                            .once = option_text(call, "once") != NULL};
    const gpyr_status status = gpyr_reproduce(call->context, folder, &options);
    if (json && list.printed > 0) {
        printf("\n]\n");
    } else if (status == GPYR_OK) {
        printf("\nThe report is ");
        print_text(stdout, folder);
        printf("/index.html\n");
    }
    return status == GPYR_OK ? list.status : status;
}

static const gpyr_option options[] = {
    {"output", "DIR", "the folder to write to; 'reproduced' by default"},
    {"images", "DIR",
     "a folder of the classic photographs (airplane, baboon, cornouaille, goldhill, lena, "
     "peppers), without which the rows on them are not measured; or of pictures with "
     "their truths, for segmentation"},
    {"quick", NULL, "run the small sizes alone"},
    {"once", NULL, "time one run, not the median of three"},
    {"list", NULL, "list the experiments"},
    {"json", NULL, "print JSON"},
    {0}};

const command reproduce_command = {
    .name = "reproduce",
    .usage = "[NAME...] [-o DIR] [--images DIR] [--list]",
    .summary = "rerun the papers' experiments beside their published values",
    .details = "Runs the named experiments, or all, and writes for each a CSV, a Markdown table, "
               "its figures and a JSON record of its parameters, and one report page. Each row is "
               "reproduced, near, comparable only, not measured, or differs; if one differs, the "
               "exit status is 1. Its basis says whether anything was fitted. Plots need gnuplot.",
    .example = "gpyr reproduce 2d-table2 3d-table1 -o results",
    .operands = -1,
    .options = options,
    .run = run};
