/* gpyr edit. */
#include "command.h"

#include <gpyr/json.h>
#include <gpyr/storage.h>

static gpyr_status edit(invocation *call, gpyr_pyramid *pyramid) {
    const char *path = option_text(call, "output");
    gpyr_editor *editor = NULL;
    TRY(blame_file(call->context, call->operands[0],
                   gpyr_editor_open(call->context, pyramid, &editor)));
    TRY(gpyr_editor_apply_json(call->context, editor, call->operands[1]));
    TRY(gpyr_editor_close(call->context, editor));
    TRY(path ? gpyr_export(call->context, pyramid, path, NULL)
             : gpyr_pyramid_save(call->context, pyramid, call->operands[0]));
    return print_info(call, pyramid);
}

static gpyr_status run(invocation *call) {
    const char *path = NULL;
    if (!option_text(call, "in-place")) {
        TRY(option_output(call, &path));
        TRY(gpyr_export_check(call->context, path, NULL));
    } else if (option_text(call, "output")) {
        return MISUSE(call, "choose -o or --in-place, not both");
    }
    return with_pyramid(call, edit);
}

static const gpyr_option options[] = {
    {"output", "OUT.h5", "where to save the result, or any file that 'gpyr export' writes"},
    {"in-place", NULL, "replace FILE.h5 itself, which -o refuses to do"},
    {"json", NULL, "print JSON"},
    TRUSTED_OPTION,
    {0}};

const command edit_command = {
    .name = "edit",
    .usage = "FILE.h5 EDITS.json -o OUT.h5",
    .summary = "paint, merge and reshape the regions of a saved pyramid",
    .details = "Applies a list of edits to a modeler or topological pyramid and prints what 'gpyr "
               "info' prints. EDITS is like {\"edits\": [{\"op\": \"paint\", \"box\": [x, y, "
               "width, height], \"label\": 7}, {\"op\": \"merge\", \"at\": [[x, y], [x, y]]}]}. "
               "The other ops are dilate, erode, union, intersection, difference, contour, "
               "remove_inside, move_vertex and transform. If one edit is invalid, the message "
               "names it and nothing is written.",
    .example = "gpyr edit labels.h5 edits.json -o edited.h5",
    .operands = 2,
    .options = options,
    .run = run};
