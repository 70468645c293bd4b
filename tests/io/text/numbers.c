/* Numbers to text and back, against the C library. */
#include "tests/support/images.h"

#include "io/text/decimal.h"
#include "io/text/number.h"

#include <math.h>
#include <stdlib.h>

static void assert_real(double value, const char *expected) {
    const gp_digits digits = gp_format_real(value);
    cr_assert_str_eq(digits.text, expected);
}

Test(numbers, reals_are_short) {
    assert_real(0, "0");
    assert_real(-12.375, "-12.375");
    assert_real(2147483645.125, "2147483645.125");
    assert_real(0.015625, "0.015625");
    assert_real(nextafter(3, 0), "2.9999999999999996");
    assert_real(0.1, "0.1");
    assert_real(0.1 + 0.2, "0.30000000000000004");
    assert_real(5000000000000001, "5000000000000001");
    assert_real(-1e300, "-1e+300");
}

Test(numbers, reals_read_back_exactly) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 20000; trial++) {
        const uint64_t bits = gp_random(&seed);
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        if (trial % 2 == 0 || !isfinite(value)) {
            value = ldexp((double)((int64_t)bits >> random_below(&seed, 64)), -(trial % 70));
        }
        const gp_digits digits = gp_format_real(value);
        gp_decimal number = {0};
        if (strtod(digits.text, NULL) != value ||
            !gp_decimal_parse(digits.text, digits.text + strlen(digits.text), &number) ||
            number.real != value) {
            cr_assert_fail("%a is written %s and read as %a", value, digits.text, number.real);
        }
    }
}

Test(numbers, labels_have_every_digit) {
    const gp_digits most = gp_format_label(UINT64_MAX, false);
    const gp_digits minus_one = gp_format_label(UINT64_MAX, true);
    const gp_digits least = gp_format_label((gpyr_label)INT64_MIN, true);
    cr_assert_str_eq(most.text, "18446744073709551615");
    cr_assert_str_eq(minus_one.text, "-1");
    cr_assert_str_eq(least.text, "-9223372036854775808");
}

Test(numbers, whole_numbers_are_as_printf_has_them) {
    for (int64_t value = -10; value < 200000000; value += 1 + value / 10000 * 9) {
        char ours[sizeof(gp_digits)] = {0}, real[sizeof ours] = {0}, theirs[sizeof ours];
        *gp_write_signed(ours, value) = *gp_write_value(real, (double)value) = '\0';
        (void)snprintf(theirs, sizeof theirs, "%" PRId64, value);
        if (strcmp(ours, theirs) != 0 || strcmp(real, theirs) != 0) {
            cr_assert_fail("%s is written %s and %s", theirs, ours, real);
        }
    }
}

Test(numbers, the_locale_does_not_matter) {
    use_decimal_comma();
    assert_real(-1234.1, "-1234.1");
    assert_real(1.5e-7, "1.5e-07");
    gpyr_image *image = read_image(file_of_literal("a.csv", "1,0.9882,1234.5e-1")), *labels = NULL;
    assert_image(image, "f64 1x3: 1 0.9882 123.45");
    assert_fails(gpyr_image_to_labels(test_context(), image, &labels), GPYR_ERROR_ARGUMENT,
                 "0.9882");
    gpyr_image_free(image);
}
