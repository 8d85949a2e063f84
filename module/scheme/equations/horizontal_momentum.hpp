// The horizontal equation of motion, for the whole shell: twice the paper's.
#pragma once

#include "scheme/equations/continuity.hpp"
#include "scheme/equations/radiation.hpp"
#include "scheme/equations/viscosity.hpp"

namespace twocol::equations {

/// Table 3, horizontal motion, first term; with Eqs. 13 and 17.
struct HorizontalMomentum {
  TWOCOL_TERM of(auto z) { return sphere_mean<Mass>(z) * at<HorizontalVelocity>(z); }
};

/// The paper moves the mean density with the mean volume flow. This is by how much that exceeds
/// the true mass flow; the excess makes energy, so it is zero unless asked for. Eqs. 14 and 17.
struct ExcessMassFlow {
  TWOCOL_TERM of(auto z) {
    const auto density = sphere_mean(z, face_mean<Density<up>>(z), face_mean<Density<down>>(z));
    const auto excess = density * sphere_mean<VolumeFlow>(z) - d_dt<MassAbove>(z);
    return (z.constants().paper_advection ? 1.0 : 0.0) * select(z.is_open(), excess, 0.0);
  }
};

/// The mass flow that carries horizontal momentum through the face. For Eq. 14.
struct CarrierFlow {
  TWOCOL_TERM of(auto z) {
    return select(z.is_open(), d_dt<MassAbove>(z), 0.0) + at<ExcessMassFlow>(z);
  }
};

/// The tilde in Table 3, horizontal motion.
struct CarriedHorizontalVelocity {
  TWOCOL_TERM of(auto z) {
    const auto speed = at<CarrierFlow>(z) / (area(z) * sphere_mean<Density>(z));
    return carried<HorizontalVelocity, VelocitySlope<HorizontalVelocity>, 0>(
        z, upwind_weight(z, speed));
  }
};

/// Table 3, horizontal motion, second term.
struct HorizontalMomentumFlow {
  TWOCOL_TERM of(auto z) { return at<CarrierFlow>(z) * at<CarriedHorizontalVelocity>(z); }
};

/// -F_anhl / dt: the flow meets its mirror image from the next convective cell and stops. Eq. 15.
struct Annihilation {
  TWOCOL_TERM of(auto z) {
    const auto swept = (2.0 * at<TowardDowndraft>(z) - 1.0) * at<CrossFlow>(z);
    return swept * sphere_mean<Density>(z) * at<HorizontalVelocity>(z);
  }
};

/// The horizontal radiative force equals the difference in radiation pressure.
/// Table 3, horizontal motion and horizontal flux.
template <Column c>
struct HorizontalPressure {
  TWOCOL_TERM of(auto z) { return at<GasPressure<c>>(z) + horizontal_radiation_pressure<c>(z); }
};

/// Table 3, horizontal motion.
TWOCOL_INLINE auto horizontal_motion(auto z) {
  return d_dt<HorizontalMomentum>(z) + across_cell<HorizontalMomentumFlow>(z) -
         at<InterfaceArea>(z) * contrast<HorizontalPressure>(z) + at<Annihilation>(z) +
         across_cell<HorizontalStress>(z) / at<CellRadius>(z) + horizontal_drag(z);
}

}  // namespace twocol::equations
