/* Turning about a pointel. */
#include "levels/topological/volume/precode.h"

uint32_t gp_precode_wings(unsigned precode) {
    uint32_t wings = 0;
#pragma GCC unroll 24
    for (int wing = 0; wing < GP_WINGS; wing++) {
        wings |= (precode >> gp_wing_bit(wing) & 1) << wing;
    }
    return wings;
}

unsigned gp_real_linels(uint32_t wings) {
    unsigned real = 0;
    for (int direction = 0; direction < GP_DIRECTIONS; direction++) {
        uint32_t around = wings & gp_wings_towards(direction);
        around &= around - 1;
        real |= (unsigned)((around & (around - 1)) != 0) << direction;
    }
    return real;
}

int gp_corner(uint32_t wings, unsigned linels, int wing) {
    wing = gp_wing_turn(wing);
    while (!(linels >> gp_wing_linel(wing) & 1)) {
        const uint32_t other = wings & gp_wings_towards(gp_wing_linel(wing)) & ~(1U << wing);
        wing = gp_wing_turn(__builtin_ctz(other));
    }
    return wing;
}
