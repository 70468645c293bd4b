#include "levels/irregular/field.h"

gpyr_status gp_field_create(gpyr_context *context, const gp_lattice *lattice, gp_field *field) {
    const int64_t margin = gp_lattice_diagonal(lattice);
    uint32_t *block = gp_alloc_zeroed(context, margin + lattice->pointels, sizeof *block);
    *field = (gp_field){lattice, block ? block + margin : NULL,
                        gp_alloc_zeroed(context, lattice->flags, sizeof *field->back)};
    if (!block || !field->back) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t id = 0; id < lattice->flags; id++) {
        const gp_flag flag = gp_flag_of(lattice, id);
        for (int step = 0; step < lattice->dimension; step++) {
            if (gp_step_is_negative(lattice, flag, step)) {
                field->back[id] += (uint32_t)lattice->stride[gp_step_axis(lattice, flag, step)];
            }
        }
    }
    for (int64_t pixel = 0; pixel < lattice->pixels; pixel += lattice->size[0]) {
        uint32_t *row = field->regions + gp_pixel_dart(lattice, pixel) / lattice->flags;
        for (int64_t x = 0; x < lattice->size[0]; x++) {
            row[x] = (uint32_t)(pixel + x + 1);
        }
    }
    return GPYR_OK;
}

void gp_field_release(gp_field *field) {
    if (field->regions) {
        gp_free(field->regions - gp_lattice_diagonal(field->lattice));
    }
    gp_free(field->back);
}

void gp_field_raise(gp_field *field, const uint32_t *up) {
    for (int64_t pointel = 0; pointel < field->lattice->pointels; pointel++) {
        field->regions[pointel] = up[field->regions[pointel]];
    }
}
