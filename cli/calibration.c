/* The part of gpyr info that shows the calibration. */
#include "command.h"

#include <gpyr/calibration.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With the fewest digits that give the number back, up to `most`. */
static void print_reals(const double *values, int count, int most, const char *separator) {
    for (int i = 0; i < count; i++) {
        char text[32];
        int digits = most < 15 ? most : 15;
        do {
            (void)snprintf(text, sizeof text, "%.*g", digits, values[i]);
        } while (++digits <= most && strtod(text, NULL) != values[i]);
        printf("%s%s", i > 0 ? separator : "", text);
    }
}

static void print_label(const gpyr_layout *layout, gpyr_label label) {
    if (layout->type >= GPYR_INT8 && layout->type <= GPYR_INT64) {
        printf("%" PRId64, (int64_t)label);
    } else {
        printf("%" PRIu64, label);
    }
}

/* JSON has no number for NaN or an infinity, so they are strings. */
static void print_nodata(const gpyr_layout *layout, const gpyr_calibration *known, bool json) {
    if (layout->type < GPYR_FLOAT32) {
        print_label(layout, known->nodata_label);
        return;
    }
    const char *quote = json && !isfinite(known->nodata) ? "\"" : "";
    printf("%s", quote);
    print_reals(&known->nodata, 1, 17, "");
    printf("%s", quote);
}

static gpyr_status print_json_word(gpyr_context *context, const char *key, const char *word) {
    printf(", \"%s\": %s", key, word ? "" : "null");
    return word ? print_json_text(context, word) : GPYR_OK;
}

static gpyr_status print_json_names(gpyr_context *context, const gpyr_layout *layout,
                                    const gpyr_calibration *known) {
    printf(", \"names\": [");
    for (int64_t i = 0; i < known->name_count; i++) {
        const uint8_t *color = known->names[i].color;
        printf("%s\n  {\"label\": ", i > 0 ? "," : "");
        print_label(layout, known->names[i].label);
        TRY(print_json_word(context, "name", known->names[i].name));
        if (color[3]) {
            printf(", \"color\": \"#%02x%02x%02x\"}", color[0], color[1], color[2]);
        } else {
            printf(", \"color\": null}");
        }
    }
    printf("]");
    return GPYR_OK;
}

gpyr_status print_json_calibration(gpyr_context *context, const gpyr_info *info) {
    const gpyr_layout *layout = info->layout;
    const gpyr_calibration known = info->calibration;
    const bool spaced = known.spacing[0] > 0;
    printf(", \"spacing\": %s", spaced ? "[" : "null");
    print_reals(known.spacing, spaced ? layout->dimension : 0, 17, ", ");
    printf("%s", spaced ? "]" : "");
    TRY(print_json_word(context, "unit", known.unit));
    TRY(print_json_word(context, "crs", known.crs));
    printf(", \"epsg\": %s%.0d", known.epsg ? "" : "null", known.epsg);
    printf(", \"nodata\": %s", known.has_nodata ? "" : "null");
    if (known.has_nodata) {
        print_nodata(layout, &known, true);
    }
    printf(", \"affine\": %s", known.has_affine ? "[" : "null");
    for (int row = 0; known.has_affine && row < 3; row++) {
        printf("[");
        print_reals(known.affine[row], 4, 17, ", ");
        printf("]%s", row < 2 ? ", " : "]");
    }
    TRY(print_json_word(context, "space", known.space));
    TRY(print_json_word(context, "axes", known.axes));
    return print_json_names(context, layout, &known);
}

/* A system's name is the first quoted text of its WKT. */
static void print_system(const gpyr_calibration *known) {
    const char *start = known->crs ? strchr(known->crs, '"') : NULL;
    char name[128] = "";
    if (start) {
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(start + 1, "\""), start + 1);
    }
    printf("crs: ");
    print_text(stdout, name);
    if (known->epsg) {
        printf("%sEPSG:%d", *name ? ", " : "", known->epsg);
    }
    putchar('\n');
}

void print_calibration(const gpyr_info *info) {
    enum { MOST_NAMES = 12 };
    const gpyr_layout *layout = info->layout;
    const gpyr_calibration known = info->calibration;
    if (known.spacing[0] > 0) {
        printf("spacing: ");
        print_reals(known.spacing, layout->dimension, 6, " x ");
        printf("%s", known.unit ? " " : "");
        print_text(stdout, known.unit ? known.unit : "");
        printf("%s", known.space ? ", in " : "");
        print_text(stdout, known.space ? known.space : "");
        putchar('\n');
    }
    if (known.crs || known.epsg) {
        print_system(&known);
    }
    if (known.has_nodata) {
        printf("nodata: ");
        print_nodata(layout, &known, false);
        putchar('\n');
    }
    for (int64_t i = 0; i < known.name_count && i < MOST_NAMES; i++) {
        printf("label ");
        print_label(layout, known.names[i].label);
        printf(": ");
        print_text(stdout, known.names[i].name);
        putchar('\n');
    }
    if (known.name_count > MOST_NAMES) {
        printf("and %" PRId64 " more names, which --json lists\n", known.name_count - MOST_NAMES);
    }
}
