/* Grids of numbers, Netpbm, and the encodings of text. */
#include "io/text/encoding.h"
#include "tests/support/images.h"

static const char *text_file(const char *text) {
    return file_of_bytes("image", text, strlen(text));
}

/* Of ASCII text. */
static const char *utf16_file(const char *text, bool big_endian, bool marked) {
    uint8_t bytes[256] = {big_endian ? 0xfe : 0xff, big_endian ? 0xff : 0xfe};
    size_t size = 2;
    for (; *text; size += 2) {
        bytes[size + big_endian] = (uint8_t)*text++;
    }
    return file_of_bytes("image", bytes + 2 * !marked, size - 2 * !marked);
}

Test(text_grid, every_spelling_gives_the_same_pixels) {
    static const char *const spellings[] = {
        "1 2 3\n4 5 6\n",
        "1 2 3\n4 5 6",
        "1,2,3\r\n4,5,6\r\n",
        "1,2,3\r4,5,6\r",
        "1;2;3\n4;5;6\n",
        "1\t2\t3\n4\t5\t6\n",
        "1|2|3\n4|5|6\n",
        "\xef\xbb\xbf 1, 2, 3\n 4, 5, 6\n",
        "\n\n1 2 3\n\n \t\n4 5 6\n\n",
        "\"1\",\"2\",\"3\"\n\"4\",\"5\",\"6\"\n",
        "1,2,3,,\n,,,,\n4,5,6,,\n\x1a",
        "# labels\n1 2 3 # first\n4 5 6\n",
        "#X,Y,Z\n1,2,3\n#NOTE that\n4,5,6\n",
        "sep=;\nLand cover\nV1;V2;V3\n1;2;3\n4;5;6\n",
        "1.000000000000000000e+00 2.0 +3\n004 50e-1 .6E1\n",
        "1\xc2\xa0 2 3\xc2\xa0\n4 5 6\n",
    };
    for (size_t i = 0; i < GP_LENGTH(spellings); i++) {
        assert_reads(text_file(spellings[i]), "u8 2x3: 1 2 3 4 5 6");
    }
    for (int form = 0; form < 4; form++) {
        assert_reads(utf16_file("1\t2\t3\r\n4\t5\t6\r\n", form & 1, form & 2),
                     "u8 2x3: 1 2 3 4 5 6");
        assert_reads(utf16_file("P2\r\n2 1\r\n9\r\n4 5\r\n", form & 1, form & 2), "u8 1x2: 4 5");
    }
}

Test(text_grid, an_index_is_no_pixel) {
    static const char *const tables[] = {
        ",0,1\n0,5,5\n1,5,7\n",
        ";10;11\r\n20;5;5\r\n21;5;7\r\n",
        "\t0\t1\n0\t5\t5\n1\t5\t7\n",
        "   0  1\n0  5  5\n1  5  7\n",
        "Unnamed: 0,0,1\n0,5,5\n1,5,7\n",
        "y,0,1\n0,5,5\n1,5,7\n",
        "Land cover\n\n,a,b\nnorth,5,5\nsouth,5,7\n",
        "\"\",\"V1\",\"V2\"\n\"1\",5,5\n\"2\",5,7\n",
        "\"X\",\"V1\",\"V2\"\n1,5,5\n2,5,7\n",
        "\"a\" \"b\"\n\"1\" 5 5\n\"2\" 5 7\n",
        "V1 V2\n1 5 5\n2 5 7\n",
        "```csv\n,0,1\n0,5,5\n1,5,7\n```\n",
        "V1,V2\n5,5\n5,7\n",
        "Title\n5,5\n5,7\n",
    };
    for (size_t i = 0; i < GP_LENGTH(tables); i++) {
        assert_reads(text_file(tables[i]), "u8 2x2: 5 5 5 7");
    }
    assert_refused(text_file(",0,1\n0,5,x\n"), GPYR_ERROR_FORMAT, "line 2, column 3");
    assert_refused(text_file(",1,2\n1,3,2\n9,3,2\n"), GPYR_ERROR_FORMAT, "an empty cell");
    assert_refused(text_file(",5,5\n5,5,7\n"), GPYR_ERROR_FORMAT, "an empty cell");
}

Test(text_grid, a_table_of_pixels_is_no_image) {
    static const char *const tables[] = {
        "x,y,label\n0,0,5\n1,0,7\n",        "# x y label\n\n0 0 5\n1 0 7\n",
        ",row,col,id\n0,0,0,5\n1,0,1,7\n",  "X\tY\tZ\tValue\n0\t0\t0\t5\n",
        "\"x\" \"y\" \"v\"\n\"1\" 0 0 5\n",
    };
    for (size_t i = 0; i < GP_LENGTH(tables); i++) {
        assert_refused(text_file(tables[i]), GPYR_ERROR_FORMAT, "this is a table");
    }
}

Test(text_grid, values_are_exact_in_the_narrowest_type) {
    assert_reads(text_file("1"), "u8 1x1: 1");
    assert_reads(text_file("1\n256\n"), "u16 2x1: 1 256");
    assert_reads(text_file("-128 127"), "i8 1x2: -128 127");
    assert_reads(text_file("\xe2\x88\x92"
                           "1 128"),
                 "i16 1x2: -1 128");
    assert_reads(text_file("2147483747"), "u32 1x1: 2147483747");
    assert_reads(text_file("7112614941 5000000000000001 18446744073709551615"),
                 "u64 1x3: 7112614941 5000000000000001 18446744073709551615");
    assert_reads(text_file("-9223372036854775808 9.007199254740993e15"),
                 "i64 1x2: -9223372036854775808 9007199254740993");
    assert_reads(text_file("0.9882 2 -1e-3"), "f64 1x3: 0.9882 2 -0.001");
}

Test(text_grid, what_is_unclear_is_refused_with_its_place) {
    static const char *const cases[][2] = {
        {"1 2 3\n4 5\n", "line 2 of the text grid has 2 values"},
        {"1,2\n\n3,x\n", "line 3, column 2 of the text grid: \"x\" is not a number"},
        {"1,,3\n", "column 2 of the text grid: \"\" is an empty cell"},
        {"1,5;2,5\n", "\"1,5\" is not a number; use a decimal point"},
        {"1.000;2\n", "thousands mark"},
        {"1,2\n3,#N/A\n", "\"#N/A\" is not a number"},
        {"#DIV/0!,2\n3,4\n", "\"#DIV/0!\" is not a number"},
        {"1;2\n#NV;4\n", "\"#NV\" is not a number"},
        {"1,\"1,200\"\n", "\"1,200\" is not a number; use a decimal point and no thousands"},
        {"NA NA\n1 2\n", "\"NA\" is not a number"},
        {"-1 18446744073709551615", "no 64-bit type holds both"},
        {"-9223372036854775809", "does not fit 64 bits"},
        {"9007199254740993.5", "does not fit 64 bits"},
        {"only words\n", "nor a grid of numbers"},
        {"[[1, 2], [3, 4]]", "is not a number"},
        {"", "the file is empty"},
    };
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        assert_refused(text_file(cases[i][0]), GPYR_ERROR_FORMAT, cases[i][1]);
    }
}

Test(text, utf16_becomes_utf8) {
    static const char wide[] = "\xff\xfe"
                               "a\0\xe9\0\xac\x20\x3d\xd8\x00\xde";
    gp_bytes text = {0};
    assert_ok(gp_text_decode(test_context(), wide, sizeof wide - 1, &text));
    cr_assert_str_eq(text.data, "a\xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80");
    gp_free(text.data);
    for (int64_t cut = 1; cut <= 3; cut++) {
        assert_fails(gp_text_decode(test_context(), wide, (int64_t)sizeof wide - 1 - cut, &text),
                     GPYR_ERROR_FORMAT, "not text");
    }
}

Test(pnm, all_six_kinds) {
    assert_reads(text_file("P1\n3 2\n1 0 1\n010\n"), "u8 2x3: 1 0 1 0 1 0");
    assert_reads(file_of_literal("a", "P4\n3 2\n\xbf\x40"), "u8 2x3: 1 0 1 0 1 0");
    assert_reads(text_file("P2 2 1 15 3 15"), "u8 1x2: 3 15");
    assert_reads(text_file("P2 2 1 65535 3 65535"), "u16 1x2: 3 65535");
    assert_reads(file_of_literal("a", "P5 2 1 255\n\n\0"), "u8 1x2: 10 0");
    assert_reads(file_of_literal("a", "P5 2 1 1000\n\1\2\0\3"), "u16 1x2: 258 3");
    assert_reads(text_file("P3 1 1 255 1 2 3\n"), "u8 1x1 c3: 1 2 3");
    assert_reads(file_of_literal("a", "P6 1 1 255 \1\2\3"), "u8 1x1 c3: 1 2 3");
    assert_reads_intensity(text_file("P1 2 1 1 0"), "u8 1x2: 0 1");
}

Test(pnm, comments_blank_lines_and_line_ends) {
    assert_reads(text_file("P2# a\r\n# b\r\n2 # c\n1\n\n9\n4 # d\n5\n# e\n"), "u8 1x2: 4 5");
    assert_reads(text_file("\xef\xbb\xbfP1 2 1 1 0"), "u8 1x2: 1 0");
    assert_reads(text_file("\n# a mask\nP1\n2 2\n1 0\n0 1\n"), "u8 2x2: 1 0 0 1");
    assert_reads(file_of_literal("a", "P5\r\n2 1\r\n255\r\n\1\2"), "u8 1x2: 1 2");
    assert_reads(file_of_literal("a", "P5 2 1 255\r\n\2"), "u8 1x2: 10 2");
}

Test(pnm, several_images_are_slices) {
    assert_reads(text_file("P5 2 1 255\nABP5 2 1 255\nCD"), "u8 2x1x2: 65 66 67 68");
    assert_reads(text_file("P5 2 1 255\r\nABP5 2 1 255\r\nCD"), "u8 2x1x2: 65 66 67 68");
    assert_reads(text_file("P5 1 1 999\n\1\2\nP5 1 1 999\n\2\1"), "u16 2x1x1: 258 513");
    assert_reads(text_file("P2 2 1 300 1 2\nP2 2 1 300 3 300\n"), "u16 2x1x2: 1 2 3 300");
    assert_reads(text_file("P4 2 1\n\x80P4 2 1\n\x40"), "u8 2x1x2: 1 0 0 1");
    assert_refused(text_file("P2 2 1 9 1 2 P2 1 2 9 3 4"), GPYR_ERROR_FORMAT, "image 2");
}

Test(pnm, faults_are_named) {
    assert_refused(text_file("P2 2 1 9 4 10"), GPYR_ERROR_FORMAT, "10 is over");
    assert_refused(text_file("P5 2 1 9 AB"), GPYR_ERROR_FORMAT, "66 is over");
    assert_refused(text_file("P2 2 1 9 4 5 6"), GPYR_ERROR_FORMAT, "more data follows");
    assert_refused(text_file("P2 3 1 9 4 5 "), GPYR_ERROR_FORMAT, "truncated at sample 3 of 3");
    assert_refused(text_file("P2 2 1 9 4 -5"), GPYR_ERROR_FORMAT, "not a whole number");
    assert_refused(text_file("P2 1 1 65536 4"), GPYR_ERROR_FORMAT, "maximum is 65536");
    assert_refused(text_file("P2 0 1 9\n"), GPYR_ERROR_FORMAT, "empty");
}

Test(pnm, a_huge_claim_is_refused_before_allocating) {
    assert_refused(text_file("P5 50000 50000 255\nA"), GPYR_ERROR_FORMAT, "claims 2500000000");
    assert_refused(text_file("P4 50000 50000\nA"), GPYR_ERROR_FORMAT, "claims");
    assert_refused(text_file("P3 50000 50000 255 1"), GPYR_ERROR_FORMAT, "claims");
    assert_refused(text_file("P1 99999999999999999999 2 1"), GPYR_ERROR_LIMIT, "limit");
    assert_refused(text_file("P5 2000000 2000000 255\nA"), GPYR_ERROR_LIMIT, "limit");
}
