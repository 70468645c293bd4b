#include "tests/support/images.h"

static const char *npy_file(int version, const char *header, const char *data, size_t size) {
    char bytes[512] = "\x93NUMPY";
    const size_t start = version == 1 ? 10 : 12;
    const size_t length = (size_t)sprintf(bytes + start, "%s  \n", header);
    bytes[6] = (char)version;
    bytes[8] = (char)length;
    memcpy(bytes + start + length, data, size);
    return file_of_bytes("array", bytes, start + length + size);
}

#define HEADER(descr, order, shape)                                                                \
    "{'descr': " descr ", 'fortran_order': " order ", 'shape': (" shape "), }"
#define ARRAY(descr, order, shape, data)                                                           \
    npy_file(1, HEADER(descr, order, shape), data, sizeof(data) - 1)

Test(npy, versions_and_key_orders) {
    for (int version = 1; version <= 3; version++) {
        assert_reads(npy_file(version, HEADER("'|u1'", "False", "1, 2"), "\1\2", 2), "u8 1x2: 1 2");
    }
    assert_reads(
        npy_file(1, "{\"shape\":(2L,1L),\"fortran_order\":False,\"descr\":\"i1\"}", "\xff\2", 2),
        "i8 2x1: -1 2");
    assert_refused(npy_file(4, HEADER("'|u1'", "False", "1,"), "\1", 1), GPYR_ERROR_FORMAT,
                   "version 4");
}

Test(npy, types_and_byte_orders) {
    assert_reads(ARRAY("'<u2'", "False", "2,", "\1\2\3\0"), "u16 2: 513 3");
    assert_reads(ARRAY("'>i4'", "False", "2,", "\0\0\1\2\xff\xff\xff\xfe"), "i32 2: 258 -2");
    assert_reads(ARRAY("'>f8'", "False", "1,", "\x40\x04\0\0\0\0\0\0"), "f64 1: 2.5");
    assert_reads(ARRAY("'<f2'", "False", "3,", "\0\x3c\0\xc1\xff\x7b"), "f32 3: 1 -2.5 65504");
    assert_reads(ARRAY("'|b1'", "False", "3,", "\1\0\xff"), "u8 3: 1 0 1");
}

Test(npy, fortran_order) {
    assert_reads(ARRAY("'|u1'", "True", "2, 3", "\1\4\2\5\3\6"), "u8 2x3: 1 2 3 4 5 6");
    assert_reads(ARRAY("'|u1'", "True", "2, 3, 2", "\0\6\2\10\4\12\1\7\3\11\5\13"),
                 "u8 2x3x2: 0 1 2 3 4 5 6 7 8 9 10 11");
}

Test(npy, an_axis_of_one_stays) {
    assert_reads(ARRAY("'|u1'", "False", "1, 2, 2", "\1\2\3\4"), "u8 1x2x2: 1 2 3 4");
}

Test(npy, what_is_not_an_image_is_named) {
    assert_refused(ARRAY("'|O'", "False", "1,", "\x80\3"), GPYR_ERROR_FORMAT, "pickle");
    assert_refused(ARRAY("[('a', '<i4')]", "False", "1,", "1234"), GPYR_ERROR_FORMAT, "structured");
    assert_refused(ARRAY("'<c8'", "False", "1,", "12345678"), GPYR_ERROR_FORMAT, "'c8'");
    assert_refused(ARRAY("'|u1'", "False", "", "\1"), GPYR_ERROR_FORMAT, "not 0");
    assert_refused(ARRAY("'|u1'", "False", "0, 2", ""), GPYR_ERROR_FORMAT, "empty");
    assert_refused(ARRAY("'|u1'", "False", "1,", "\1\2"), GPYR_ERROR_FORMAT, "1 bytes follow");
    assert_refused(file_of_literal("a.npz", "PK\3\4...."), GPYR_ERROR_FORMAT, ".npz");
}

Test(npy, a_huge_claim_is_refused_before_allocating) {
    assert_refused(ARRAY("'<u8'", "False", "1024, 1024, 1024", "\1"), GPYR_ERROR_FORMAT, "claims");
    assert_refused(ARRAY("'|u1'", "False", "4294967296, 4294967296", "\1"), GPYR_ERROR_LIMIT,
                   "limit");
    assert_refused(ARRAY("'|u1'", "False", "1,1,1,1,1,1,1,1,1", "\1"), GPYR_ERROR_LIMIT, "not 9");
}
