// The energy of each column's gas and radiation together: the paper's summed equation.
// It is used at every depth. With the radiation energy equation it is the same system as the gas's
// own equation, and it keeps its digits where J - S is too small to resolve.
//
// Gravitational energy is carried too, less the work that the equation of motion credits to it.
// The two cancel to second order in the cell width, and including them conserves the total.
#pragma once

#include "scheme/equations/heating.hpp"

namespace twocol::equations {

/// Internal and gravitational, per gram. The e of Table 3, energy.
template <Column c>
struct SpecificEnergy {
  TWOCOL_TERM of(auto z) { return at<GasEnergy<c>>(z) + cell_mean<Potential>(z); }
};

/// All but the kinetic energy. Eq. 32, first term.
template <Column c>
struct CellEnergy {
  TWOCOL_TERM of(auto z) {
    return at<Mass<c>>(z) * at<SpecificEnergy<c>>(z) + at<RadiationEnergy<c>>(z);
  }
};

/// The e with a tilde in Table 3, energy.
template <Column c>
struct CarriedGasEnergy {
  TWOCOL_TERM of(auto z) { return through_face<c, GasEnergy>(z); }
};

/// The radial flows of Eq. 32.
template <Column c>
struct EnergyFlow {
  TWOCOL_TERM of(auto z) {
    return at<MassFlow<c>>(z) * (at<CarriedGasEnergy<c>>(z) + at<Potential>(z)) +
           at<RadiationFlow<c>>(z);
  }
};

/// The energy per second that passes from updraft to downdraft. The horizontal flows of Eq. 32.
struct CrossEnergy {
  TWOCOL_TERM of(auto z) {
    // Gas that rises past the other column changes the mass below both.
    const double* share = z.constants().fraction;
    const auto lifted = 4 * pi * constants::gravitation * share[up] * share[down] *
                        at<CellRadius>(z) * at<Mass<up>>(z) * at<Density<down>>(z) *
                        cell_mean<Slip>(z);
    return at<CrossMassFlowOf<up>>(z) * at<SpecificEnergy<up>>(z) +
           at<CrossMassFlowOf<down>>(z) * at<SpecificEnergy<down>>(z) + at<CrossRadiation>(z) +
           lifted;
  }
};

/// g u, the work per gram and second done against gravity.
/// From the weight in Table 3, radial motion.
template <Column c>
struct Lifting {
  TWOCOL_TERM of(auto z) { return -at<Potential>(z) * at<ExpansionRate<c>>(z); }
};

/// Eq. 32: the sum of Table 3, energy, and Table 3, radiation energy.
template <Column c>
TWOCOL_INLINE auto summed_energy(auto z) {
  const auto expansion_work = at<GasPressure<c>>(z) * across_cell<SweptVolume<c>>(z) +
                              at<RadiationWork<c>>(z) +
                              lost_by<c>(z, at<HorizontalPressure<c>>(z) * at<CrossFlow>(z));
  return d_dt<CellEnergy<c>>(z) + across_cell<EnergyFlow<c>>(z) +
         lost_by<c>(z, at<CrossEnergy>(z)) + expansion_work -
         at<Mass<c>>(z) * cell_mean<Lifting<c>>(z) - heating<c>(z);
}

}  // namespace twocol::equations
