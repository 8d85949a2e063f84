// How a slow flow carries energy. Not in the paper.
//
// Deep in a convection zone the columns differ by the square of the Mach number, 1e-6 or less,
// which is below the errors of van Leer's scheme. There the flow carries the upwind cell's enthalpy
// h, less the work of lifting it to the face. A hydrostatic envelope in which h + g z is constant
// then solves the energy equation exactly, for any flow and on any grid.
#pragma once

#include "scheme/equations/continuity.hpp"
#include "scheme/equations/radiation.hpp"

namespace twocol::equations {

/// Of gas and radiation, per gram.
template <Column c>
struct Enthalpy {
  TWOCOL_TERM of(auto z) {
    return at<GasEnergy<c>>(z) + (at<Pressure<c>>(z) + at<Radiation<c>>(z)) / at<Density<c>>(z);
  }
};

/// (mach / M)^6, where M = (F / rho c^3)^(1/3) is the Mach number that convection would need. F is
/// the flux of the photosphere.
template <Column c>
TWOCOL_INLINE auto slower_than(auto z, double mach) {
  const double scale = mach * mach * mach / z.constants().typical_flux;
  return scale * scale * cube(at<GasPressure<c>>(z)) / at<Density<c>>(z);
}

/// From 0 to 1, as that Mach number falls below `slow_mach`.
template <Column c>
struct Slowness {
  TWOCOL_TERM of(auto z) {
    const auto ratio = slower_than<c>(z, z.constants().slow_mach);
    return ratio / (1.0 + ratio);
  }
};

/// g / (2 S). Times a cell's volume it is the work per gram of lifting gas from its middle to this
/// face: in hydrostatic balance exactly the difference in pressure, over the cell's density.
struct HalfLift {
  TWOCOL_TERM of(auto z) { return -0.5 * at<Potential>(z) / (at<Radius>(z) * area(z)); }
};

/// T ds across the face, in erg/g.
template <Column c>
struct HeatStep {
  TWOCOL_TERM of(auto z) {
    return across_face<Enthalpy<c>>(z) + 2.0 * at<HalfLift>(z) * face_mean<Volume>(z);
  }
};

/// The gas energy per gram with which the flow carries that enthalpy through the face.
template <Column c>
TWOCOL_INLINE auto slowly_carried_energy(auto z) {
  const auto from_inside = at<Enthalpy<c>>(z) - at<HalfLift>(z) * at<Volume>(z);
  const auto inner_share = at<Mass<c>>(z) / nonzero(at<Mass<c>>(z) + above<Mass<c>>(z));
  const auto pressure = at<Pressure<c>>(z) + inner_share * across_face<Pressure<c>>(z);
  return from_inside + (1.0 - at<OutwardOnFace<c>>(z)) * at<HeatStep<c>>(z) -
         (pressure + at<CarriedRadiation<c>>(z)) / at<CarriedDensity<c>>(z);
}

/// The energy per second by which the flow's gain of potential differs from the work of lifting,
/// since the cell's own mass is part of the potential.
template <Column c>
TWOCOL_INLINE auto excess_lifting(auto z) {
  const auto lifting =
      at<MassFlow<c>>(z) * at<HalfLift>(z) + below<MassFlow<c>>(z) * below<HalfLift>(z);
  return cell_mean<MassFlow<c>>(z) * across_cell<Potential>(z) - at<Volume>(z) * lifting;
}

/// The mass per second that the columns exchange in stable layers, which a slow flow cannot enter.
/// No grid resolves the skin in which it ends, and a zigzag would reach from there to the base.
/// By default the rate is about a quarter of the buoyancy frequency, and zero on an adiabat.
struct StableMixing {
  template <Column c>
  TWOCOL_TERM heat_step(auto z) {
    return across_face<Enthalpy<c>>(z) - across_face<Pressure<c>>(z) / face_mean<Density<c>>(z);
  }
  TWOCOL_TERM of(auto z) {
    return only_if(
        z.constants().slow_mach > 0, TWOCOL_LAZY {
          const StableMixingCoefficients& mixing = z.constants().stable_mixing;
          const auto sound_squared = sphere_mean<Pressure>(z) / sphere_mean<Density>(z);
          const auto stability = sphere_mean(z, heat_step<up>(z), heat_step<down>(z)) *
                                     at<ScaleHeight>(z) / (sound_squared * nonzero(at<Width>(z))) -
                                 mixing.threshold;
          const auto excess = select(stability.value > 0.0 && z.is_open(), stability, 0.0);
          const auto rate = mixing.rate * sqrt(sound_squared) / at<ScaleHeight>(z) *
                            square(excess) / (excess + mixing.onset);
          const double shares = z.constants().fraction[up] * z.constants().fraction[down];
          return shares * sphere_mean<Slowness>(z) * rate * sphere_mean<Mass>(z);
        });
  }
};

}  // namespace twocol::equations
