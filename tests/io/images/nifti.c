#include "tests/support/images.h"

#include <math.h>
#include <nifti2_io.h>
#include <zlib.h>

/* Three voxels along x, two along y and one along z, with zeros in the unused dimensions. */
static nifti_1_header header_of(short datatype) {
    return (nifti_1_header){.sizeof_hdr = sizeof(nifti_1_header),
                            .magic = "n+1",
                            .dim = {3, 3, 2, 1},
                            .pixdim = {1, 1, 1, 1},
                            .datatype = datatype,
                            .vox_offset = 352};
}

static const char *nifti_file(const char *name, const void *header, size_t header_size,
                              const void *data, size_t size) {
    char bytes[1024] = {0};
    memcpy(bytes, header, header_size);
    memcpy(bytes + header_size + 4, data, size);
    return file_of_bytes(name, bytes, header_size + 4 + size);
}

static const char *bytes_file(nifti_1_header header) {
    return nifti_file("a.nii", &header, sizeof header, "\1\2\3\4\5\6", 6);
}

Test(nifti, axes_are_slowest_first) {
    nifti_1_header header = header_of(DT_UINT8);
    assert_reads(bytes_file(header), "u8 1x2x3: 1 2 3 4 5 6");
    header.dim[0] = 4;
    header.dim[4] = 1;
    assert_reads(bytes_file(header), "u8 1x2x3: 1 2 3 4 5 6");
    header.dim[0] = 2;
    assert_reads(bytes_file(header), "u8 2x3: 1 2 3 4 5 6");
}

Test(nifti, both_versions_in_the_other_byte_order) {
    const uint16_t swapped[6] = {0x0100, 0x0200, 0x0300, 0x0400, 0x0500, 0xffff};
    nifti_1_header one = header_of(DT_INT16);
    swap_nifti_header(&one, 1);
    assert_reads(nifti_file("a", &one, sizeof one, swapped, 12), "i16 1x2x3: 1 2 3 4 5 -1");
    nifti_2_header two = {.sizeof_hdr = sizeof two,
                          .magic = "n+2",
                          .dim = {2, 2, 3},
                          .datatype = DT_INT16,
                          .vox_offset = 544};
    swap_nifti_header(&two, 2);
    assert_reads(nifti_file("a", &two, sizeof two, swapped, 12), "i16 3x2: 1 2 3 4 5 -1");
}

Test(nifti, the_scale_is_applied_and_nan_stays) {
    nifti_1_header header = header_of(DT_UINT8);
    header.scl_slope = 2;
    header.scl_inter = -3;
    assert_reads(bytes_file(header), "f64 1x2x3: -1 1 3 5 7 9");
    header.scl_slope = NAN;
    assert_reads(bytes_file(header), "u8 1x2x3: 1 2 3 4 5 6");
    header = header_of(DT_FLOAT32);
    assert_reads(nifti_file("a", &header, sizeof header, (float[6]){1, NAN}, 24),
                 "f32 1x2x3: 1 nan 0 0 0 0");
}

static void assert_affine(nifti_1_header header, const double *expected) {
    gpyr_image *image = read_image(bytes_file(header));
    cr_assert(image->metadata.has_affine);
    for (int i = 0; i < 12; i++) {
        cr_assert_eq(image->metadata.affine[i / 4][i % 4], expected[i]);
    }
    gpyr_image_free(image);
}

Test(nifti, coordinates_mean_the_centres_of_voxels) {
    nifti_1_header header = header_of(DT_UINT8);
    header.pixdim[1] = 2;
    assert_affine(header, (double[]){2, 0, 0, -1, 0, 1, 0, -0.5, 0, 0, 1, -0.5});
    header.qform_code = 1;
    header.quatern_d = 1; /* half a turn about z */
    header.qoffset_x = 10;
    assert_affine(header, (double[]){-2, 0, 0, 11, 0, -1, 0, 0.5, 0, 0, 1, -0.5});
    header.sform_code = 1;
    header.srow_x[1] = header.srow_y[0] = header.srow_z[2] = header.srow_z[3] = 4;
    assert_affine(header, (double[]){0, 4, 0, -2, 4, 0, 0, -2, 0, 0, 4, 2});
}

/* In two members, as parallel compressors write it. */
static const char *gzip_file(const char *name, const char *plain_path) {
    const gp_bytes plain = bytes_of_file(plain_path);
    const char *path = scratch_path(name);
    for (int half = 0; half < 2; half++) {
        gzFile file = gzopen(path, half ? "ab" : "wb");
        const int64_t start = half * (plain.size - 3), end = half ? plain.size : plain.size - 3;
        cr_assert_gt(gzwrite(file, plain.data + start, (unsigned)(end - start)), 0);
        cr_assert_eq(gzclose(file), Z_OK);
    }
    gp_free(plain.data);
    return path;
}

Test(nifti, the_named_file_is_read_and_not_its_twin) {
    const nifti_1_header header = header_of(DT_UINT8);
    const char *packed = gzip_file("a.nii.gz", bytes_file(header));
    (void)nifti_file("a.nii", &header, sizeof header, "\7\7\7\7\7\7", 6);
    assert_reads(packed, "u8 1x2x3: 1 2 3 4 5 6");
}

Test(gzip, holds_any_format) {
    assert_reads(gzip_file("a.gz", file_of_literal("a", "1,2\n3,4\n")), "u8 2x2: 1 2 3 4");
}

Test(nifti, faults_are_named) {
    nifti_1_header header = header_of(DT_COMPLEX64);
    assert_refused(bytes_file(header), GPYR_ERROR_FORMAT, "COMPLEX64");
    header = header_of(DT_UINT8);
    header.magic[1] = 'i';
    assert_refused(bytes_file(header), GPYR_ERROR_FORMAT, "a .hdr without the .img");
    header = header_of(DT_UINT8);
    header.vox_offset = 1e18F;
    assert_refused(bytes_file(header), GPYR_ERROR_FORMAT, "claims");
}

Test(nifti, a_huge_claim_is_refused_before_allocating) {
    nifti_1_header header = header_of(DT_UINT8);
    header.dim[1] = header.dim[2] = header.dim[3] = 1024;
    assert_refused(gzip_file("a.gz", bytes_file(header)), GPYR_ERROR_FORMAT, "claims 1073741824");
    header.dim[1] = header.dim[2] = header.dim[3] = INT16_MAX;
    assert_refused(bytes_file(header), GPYR_ERROR_LIMIT, "limit");
}
