#include "io/json/json.h"
#include "tests/support/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static gpyr_status parse(const char *text, cJSON **root) {
    return gp_json_parse(test_context(), text, (int64_t)strlen(text), root);
}

Test(json, refuses_what_is_not_json) {
    static const char *const cases[][2] = {
        {" ", "empty"},
        {"// 1.\n1", "comment"},
        {"{'a': 1}", "single quotes"},
        {"{\"a\": [1,", "ends too soon"},
        {"{}\n\n{}", "line 3: text after the end"},
        {"[1,\r\n2,]", "line 2: a comma after the last"},
        {"[01]", "malformed number"},
        {"[1.]", "malformed number"},
        {"[1.5.2]", "malformed number"},
        {"[1-2]", "malformed number"},
        {"[1e]", "malformed number"},
        {"[-]", "malformed number"},
        {"[+1]", "unexpected"},
        {"[1 2]", "unexpected"},
        {"[NaN]", "NaN or Infinity"},
        {"[\1]", "control character"},
        {"[\"a\nb\"]", "not closed"},
        {"[\"a\\", "not closed"},
        {"{\"a\\u0000b\": 1}", "NUL"},
        {"{\"a\\uzzzzb\": 1}", "malformed \\u"},
        {"[{\"a\": 1, \"\\u0061\": 2}]", "\"a\" is given twice"}};
    for (size_t k = 0; k < GP_LENGTH(cases); k++) {
        cJSON *root = NULL;
        assert_fails(parse(cases[k][0], &root), GPYR_ERROR_FORMAT, cases[k][1]);
        cr_assert_null(root);
    }
}

Test(json, nesting_has_a_limit) {
    for (size_t depth = 256; depth <= 257; depth++) {
        char text[600] = "";
        memset(text, '[', depth);
        text[depth] = '7';
        memset(text + depth + 1, ']', depth);
        cJSON *root = NULL;
        cr_assert_eq(parse(text, &root), depth == 256 ? GPYR_OK : GPYR_ERROR_FORMAT);
        cJSON_Delete(root);
    }
}

static gpyr_status read_label(const char *text, gpyr_label *label, bool *negative) {
    cJSON *root = NULL;
    assert_ok(parse(text, &root));
    const gpyr_status status = gp_json_label(test_context(), root, "it", label, negative);
    cJSON_Delete(root);
    return status;
}

Test(json, integers_are_exact_or_refused) {
    static const struct {
        const char *text;
        gpyr_label label;
    } exact[] = {{"0", 0},
                 {"-1", UINT64_MAX},
                 {"5000000000000001", 5000000000000001},
                 {"9007199254740993", 9007199254740993},
                 {"18446744073709551615", UINT64_MAX},
                 {"-9223372036854775808", UINT64_C(1) << 63},
                 {"12.0", 12},
                 {"1.2e1", 12},
                 {"1200E-2", 12},
                 {"0e99999999999999999999", 0}};
    static const char *const refused[] = {
        "1.5",   "18446744073709551616",    "-9223372036854775809", "1e-400",
        "1e400", "0.999999999999999999999", "9007199254740992.5",   "\"1\"",
        "true"};
    gpyr_label label = 0;
    bool negative = false;
    for (size_t k = 0; k < GP_LENGTH(exact); k++) {
        assert_ok(read_label(exact[k].text, &label, &negative));
        cr_assert(label == exact[k].label && negative == (*exact[k].text == '-'), "%s",
                  exact[k].text);
    }
    for (size_t k = 0; k < GP_LENGTH(refused); k++) {
        assert_fails(read_label(refused[k], &label, &negative), GPYR_ERROR_FORMAT, "it must be");
    }
}

Test(json, reals_and_keys_do_not_depend_on_locale_or_case) {
    use_decimal_comma();
    cJSON *root = NULL;
    double value = 0;
    assert_ok(parse("{\"X\": \"1, 2\\\" 3\", \"x\": 0.30000000000000004, \"y\": 1e999}", &root));
    assert_ok(gp_json_real(test_context(), gp_json_member(root, "x"), "x", &value));
    cr_assert_eq(value, 0.1 + 0.2);
    assert_fails(gp_json_real(test_context(), gp_json_member(root, "y"), "y", &value),
                 GPYR_ERROR_FORMAT, "y is too large");
    assert_fails(gp_json_real(test_context(), gp_json_member(root, "Y"), "Y", &value),
                 GPYR_ERROR_FORMAT, "Y is missing");
    cJSON_Delete(root);
}

static void *refuse_memory(size_t size) {
    (void)size;
    errno = ENOMEM;
    return NULL;
}

Test(json, a_lack_of_memory_is_not_invalid_json) {
    cJSON *root = NULL;
    cJSON_InitHooks(&(cJSON_Hooks){.malloc_fn = refuse_memory, .free_fn = free});
    const gpyr_status status = parse("[1]", &root);
    cJSON_InitHooks(NULL);
    assert_fails(status, GPYR_ERROR_MEMORY, "out of memory");
}

Test(json, written_strings_stay_text) {
    char text[128] = "";
    FILE *stream = fmemopen(text, sizeof text, "w");
    gp_json_write_string(stream, "\"\\\n</a>\xc3\xa9\xff\xed\xa0\x80\xe2");
    (void)fclose(stream);
    cr_assert_str_eq(text,
                     "\"\\\"\\\\\\u000a\\u003c/a>\xc3\xa9\\ufffd\\ufffd\\ufffd\\ufffd\\ufffd\"");
}
