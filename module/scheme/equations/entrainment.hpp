// What the shear between the columns mixes. Not in the paper.
#pragma once

#include "scheme/equations/viscosity.hpp"

namespace twocol::equations {

/// epsilon M |u_1 - u_2| / (4 H_p): the mass per second that the columns swap in the cell. Equal
/// masses pass either way, so it is the force between them, per unit of their difference in
/// velocity.
struct EntrainmentDrag {
  TWOCOL_TERM of(auto z) {
    return z.constants().entrainment / 4 * sphere_mean<Mass>(z) *
           convective_speed(z, cell_mean<SlipSquared>(z)) / at<ScaleHeight>(z);
  }
};

}  // namespace twocol::equations
