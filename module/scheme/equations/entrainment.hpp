// What the shear between the columns mixes. Not in the paper.
//
// Equal masses pass either way, so the columns exchange momentum and enthalpy, but no mass.
#pragma once

#include "scheme/equations/viscosity.hpp"

namespace twocol::equations {

/// rho |u_1 - u_2| in the cell.
struct Stirring {
  TWOCOL_TERM of(auto z) {
    return sphere_mean<Density>(z) * convective_speed(z, cell_mean<SlipSquared>(z));
  }
};

/// The force between the columns, per unit of their difference in velocity: the mass per second
/// that they swap over their interface, and over a scale height.
struct EntrainmentDrag {
  TWOCOL_TERM of(auto z) {
    const EntrainmentCoefficients& rate = z.constants().entrainment;
    return at<Stirring>(z) * (rate.momentum * at<InterfaceArea>(z) +
                              rate.drag / 4 * at<Volume>(z) / at<ScaleHeight>(z));
  }
};

/// The energy per second that passes from updraft to downdraft.
struct EntrainedHeat {
  TWOCOL_TERM of(auto z) {
    return z.constants().entrainment.heat * at<Stirring>(z) * at<InterfaceArea>(z) *
           contrast<Enthalpy>(z);
  }
};

/// mu in the cell, with which the columns resist the mean flow's shear.
TWOCOL_INLINE auto column_viscosity(auto z) {
  return z.constants().entrainment.viscosity * at<ScaleHeight>(z) * at<Stirring>(z);
}

}  // namespace twocol::equations
