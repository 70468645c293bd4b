/* Parsing. cJSON reads the structure from a copy of the text in which every number is masked as 0;
 * each number node then gets its value from its own source text. That way nothing is rounded
 * unseen, and neither the locale nor the length of a number matters.
 *
 * The mask keeps every offset, so cJSON's errors point into the source, and a second scan meets the
 * numbers in the order of their nodes. When packing, a whole array of natural numbers is masked as
 * one number and comes back as one raw node, which saves a node for each dart. */
#include "io/json/json.h"

#include "io/text/decimal.h"
#include "io/text/encoding.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_NESTING = 256,
    SAFE_DIGITS = 15,                /* a double holds this many exactly */
    NODE_BYTES = sizeof(cJSON) + 32, /* with a short key and the allocator's overhead */
};

typedef struct scanner {
    const char *text, *end; /* NUL-terminated */
    const char *at;
    bool packs;
    int depth;
    int64_t nodes;     /* at least as many as there are values so far */
    const char *fault; /* what is wrong at `at`, or NULL */
} scanner;

typedef struct key_list {
    const char **items;
    int64_t capacity;
} key_list;

static bool is_blank(char c) {
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

static const char *skip_blanks(const char *c) {
    while (is_blank(*c)) {
        c++;
    }
    return c;
}

/* These return the end of what starts at `c`, or NULL if it is something else. */

static const char *end_of_digits(const char *c) {
    const char *start = c;
    while (gp_is_digit(*c)) {
        c++;
    }
    return c > start ? c : NULL;
}

static const char *end_of_natural(const char *c) {
    return c[0] == '0' && gp_is_digit(c[1]) ? NULL : end_of_digits(c);
}

static const char *end_of_number(const char *c) {
    c = end_of_natural(c + (*c == '-'));
    if (c && *c == '.') {
        c = end_of_digits(c + 1);
    }
    if (c && (*c == 'e' || *c == 'E')) {
        c = end_of_digits(c + 1 + (c[1] == '+' || c[1] == '-'));
    }
    return c;
}

static const char *end_of_packed_array(const char *c) {
    do {
        const char *digits = skip_blanks(c + 1);
        c = end_of_natural(digits);
        if (!c || c - digits > SAFE_DIGITS) {
            return NULL;
        }
        c = skip_blanks(c);
    } while (*c == ',');
    return *c == ']' ? c + 1 : NULL;
}

/* cJSON reads a malformed code as 0, and a NUL would cut a key short and make it pass for another.
 */
static bool is_sound_code(const char *digits) {
    for (int k = 0; k < 4; k++) {
        if (!digits[k] || !strchr("0123456789abcdefABCDEF", digits[k])) {
            return false;
        }
    }
    return strncmp(digits, "0000", 4) != 0;
}

/* Stops on the closing quote. */
static void skip_string(scanner *scan) {
    for (scan->at++; *scan->at != '"'; scan->at++) {
        if ((unsigned char)*scan->at < ' ') {
            scan->fault = "a string is not closed, or holds a control character";
            return;
        }
        if (*scan->at == '\\' && scan->at[1] == 'u' && !is_sound_code(scan->at + 2)) {
            scan->fault = "a string holds a NUL character or a malformed \\u";
            return;
        }
        scan->at += *scan->at == '\\' && scan->at[1] != '\0';
    }
}

/* Names the usual slips outside strings, which cJSON would only point at; NULL for none. */
static const char *slip_at(const char *c) {
    switch (*c) {
    case ',':
        c = skip_blanks(c + 1);
        return *c == ']' || *c == '}' ? "a comma after the last item" : NULL;
    case '/':
    case '#':
        return "a comment, which JSON does not allow";
    case '\'':
        return "a string in single quotes, where JSON needs double ones";
    case '`':
        return "a backquote, as of a Markdown fence";
    default:
        if (strncmp(c, "NaN", 3) == 0 || strncmp(c, "Infinity", 8) == 0) {
            return "NaN or Infinity, which JSON does not allow";
        }
        return (unsigned char)*c < ' ' && !is_blank(*c) ? "a control character" : NULL;
    }
}

static void note_punctuation(scanner *scan) {
    const char c = *scan->at;
    scan->depth += (c == '[' || c == '{') - (scan->depth > 0 && (c == ']' || c == '}'));
    scan->nodes += c == '[' || c == '{' || c == ',';
    scan->fault = scan->depth > MAX_NESTING ? "nested more than 256 deep" : slip_at(scan->at);
}

/* Passes the next number or packed array and returns its start; NULL at the end or a fault. */
static const char *next_token(scanner *scan) {
    for (; scan->at < scan->end; scan->at++) {
        const char *start = scan->at;
        const char *end = scan->packs && *start == '[' ? end_of_packed_array(start) : NULL;
        if (*start == '-' || gp_is_digit(*start)) {
            end = end_of_number(start);
            scan->fault = end ? NULL : "a malformed number";
        } else if (*start == '"') {
            skip_string(scan);
        } else if (!end) {
            note_punctuation(scan);
        }
        if (end || scan->fault) {
            scan->at = end ? end : scan->at;
            return end ? start : NULL;
        }
    }
    return NULL;
}

static gpyr_status refuse(gpyr_context *context, const char *text, const char *at,
                          const char *fault) {
    int64_t line = 1;
    for (const char *c = text; c < at; c++) {
        line += *c == '\n';
    }
    return GP_FAIL(context, GPYR_ERROR_FORMAT, "invalid JSON on line %" PRId64 ": %s", line, fault);
}

/* Each token becomes "0" and blanks. What cJSON would take for more of that number is refused. */
static gpyr_status mask_numbers(gpyr_context *context, scanner *scan, char *masked) {
    const char *previous_end = NULL;
    for (const char *token = NULL; (token = next_token(scan));) {
        if (token == previous_end || *scan->at == '.' || *scan->at == 'e' || *scan->at == 'E') {
            return refuse(context, scan->text, token, "a malformed number");
        }
        memset(masked + (token - scan->text), ' ', (size_t)(scan->at - token));
        masked[token - scan->text] = '0';
        previous_end = scan->at;
    }
    return scan->fault ? refuse(context, scan->text, scan->at, scan->fault) : GPYR_OK;
}

static gpyr_status parse_structure(gpyr_context *context, const scanner *scan, const char *masked,
                                   cJSON **root) {
    /* cJSON allocates for itself, so ask the budget for as much. */
    GP_TRY(gp_require_room(context, (scan->nodes + 1) * NODE_BYTES));
    const char *stop = masked;
    /* Every parse writes to a global variable of cJSON's. */
    static pthread_mutex_t parsing = PTHREAD_MUTEX_INITIALIZER;
    (void)pthread_mutex_lock(&parsing);
    errno = 0;
    *root = cJSON_ParseWithLengthOpts(masked, (size_t)(scan->end - scan->text) + 1, &stop, false);
    const bool starved = !*root && errno == ENOMEM; /* cJSON itself tells no causes apart. */
    (void)pthread_mutex_unlock(&parsing);
    if (starved) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory while parsing JSON");
    }
    stop = skip_blanks(stop);
    if (*root && *stop == '\0') {
        return GPYR_OK;
    }
    if (*skip_blanks(masked) == '\0') {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "invalid JSON: the file is empty");
    }
    const char *fault = *stop == '\0' ? "the text ends too soon" : "unexpected text";
    return refuse(context, scan->text, scan->text + (stop - masked),
                  *root ? "text after the end of the value" : fault);
}

/* A node keeps its text wherever its double may pass for an integer that was not written. */
static gpyr_status unmask(gpyr_context *context, scanner *scan, cJSON *node) {
    const char *token = next_token(scan);
    if (!token) {
        return refuse(context, scan->text, scan->at, "a malformed number");
    }
    const size_t length = (size_t)(scan->at - token);
    if (*token == '[') {
        node->type = cJSON_Raw;
    } else {
        const double value = cJSON_SetNumberHelper(node, strtod(token, NULL));
        const bool exact = length <= SAFE_DIGITS && end_of_digits(token + 1) == scan->at;
        if (length == 1 || exact || value != floor(value)) {
            return GPYR_OK;
        }
    }
    node->valuestring = cJSON_malloc(length + 1);
    if (!node->valuestring) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    memcpy(node->valuestring, token, length);
    node->valuestring[length] = '\0';
    return GPYR_OK;
}

static int compare_keys(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static gpyr_status check_keys(gpyr_context *context, const cJSON *object, key_list *keys) {
    int64_t count = 0;
    for (const cJSON *member = object->child; member; member = member->next) {
        GP_TRY(gp_reserve(context, &keys->items, &keys->capacity, count + 1, sizeof(char *)));
        keys->items[count++] = member->string;
    }
    if (count > 1) {
        qsort(keys->items, (size_t)count, sizeof(char *), compare_keys);
    }
    for (int64_t k = 1; k < count; k++) {
        if (strcmp(keys->items[k - 1], keys->items[k]) == 0) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "the key \"%.80s\" is given twice",
                           keys->items[k]);
        }
    }
    return GPYR_OK;
}

/* Visits the nodes in the order of the text. */
static gpyr_status finish_nodes(gpyr_context *context, scanner *scan, cJSON *node, key_list *keys) {
    cJSON *pending[MAX_NESTING + 1];
    int depth = 0;
    while (node) {
        if (cJSON_IsNumber(node)) {
            GP_TRY(unmask(context, scan, node));
        } else if (cJSON_IsObject(node)) {
            GP_TRY(check_keys(context, node, keys));
        }
        pending[depth++] = node->next;
        node = node->child;
        while (!node && depth > 0) {
            node = pending[--depth];
        }
    }
    return GPYR_OK;
}

static gpyr_status finish_tree(gpyr_context *context, scanner scan, cJSON *root) {
    locale_t neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!neutral) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    locale_t callers = uselocale(neutral);
    key_list keys = {0};
    const gpyr_status status = finish_nodes(context, &scan, root, &keys);
    gp_free(keys.items);
    uselocale(callers);
    freelocale(neutral);
    return status;
}

static gpyr_status parse(gpyr_context *context, const void *data, int64_t size, bool packs,
                         cJSON **root) {
    gp_bytes text = {0};
    GP_TRY(gp_text_decode(context, data, size, &text));
    const scanner start = {text.data, text.data + text.size, text.data, .packs = packs};
    scanner scan = start;
    cJSON *tree = NULL;
    char *masked = gp_duplicate(context, text.data, text.size + 1, 1);
    gpyr_status status = masked ? mask_numbers(context, &scan, masked) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        status = parse_structure(context, &scan, masked, &tree);
    }
    gp_free(masked);
    if (status == GPYR_OK) {
        status = finish_tree(context, start, tree);
    }
    if (status == GPYR_OK) {
        *root = tree;
    } else {
        cJSON_Delete(tree);
    }
    gp_free(text.data);
    return status;
}

gpyr_status gp_json_parse(gpyr_context *context, const void *data, int64_t size, cJSON **root) {
    return parse(context, data, size, false, root);
}

gpyr_status gp_json_parse_packed(gpyr_context *context, const void *data, int64_t size,
                                 cJSON **root) {
    return parse(context, data, size, true, root);
}
