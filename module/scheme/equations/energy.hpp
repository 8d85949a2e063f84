// The energy of each column's gas and radiation together: the paper's summed equation.
// It is used at every depth. With the radiation energy equation it is the same system as the gas's
// own equation, and it keeps its digits where J - S is too small to resolve.
//
// Gravitational energy is carried too, less the work that the equation of motion credits to it.
// The two cancel to second order in the cell width, and including them conserves the total.
#pragma once

#include "scheme/equations/heating.hpp"
#include "scheme/equations/slow_flow.hpp"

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
  TWOCOL_TERM of(auto z) {
    const auto fast = through_face<c, GasEnergy>(z);
    return fast + only_if(
                      z.constants().slow_mach > 0, TWOCOL_LAZY {
                        return face_mean<Slowness<c>>(z) * (slowly_carried_energy<c>(z) - fast);
                      });
  }
};

/// From 1 to 0, as convection grows slower than `conduction_mach`. A strong conduction would
/// otherwise mix the stable layers under a deep zone, which takes more energy than the flow has.
template <Column c>
struct ConductionShare {
  TWOCOL_TERM of(auto z) { return 1.0 / (1.0 + slower_than<c>(z, z.constants().conduction_mach)); }
};

/// The heat per second that the eddies conduct through the face, down the gradient of entropy.
/// It gives ionisation fronts in a flow a thickness. Not in the paper.
template <Column c>
struct EddyHeatFlow {
  TWOCOL_TERM of(auto z) {
    const double conduction = z.constants().viscosity.conduction;
    return only_if(
        conduction > 0, TWOCOL_LAZY {
          const auto gradient = at<HeatStep<c>>(z) / nonzero(face_mean<Width>(z));
          const auto conductivity = conduction * face_mean<ConductionShare<c>>(z) *
                                    face_mean<Density<c>>(z) * face_mean<ScaleHeight>(z) *
                                    convective_speed(z, at<SlipSquared>(z));
          return select(z.is_open(), -area(z) * conductivity * gradient, 0.0);
        });
  }
};

/// The radial flows of Eq. 32.
template <Column c>
struct EnergyFlow {
  TWOCOL_TERM of(auto z) {
    return at<MassFlow<c>>(z) * (at<CarriedGasEnergy<c>>(z) + at<Potential>(z)) +
           at<RadiationFlow<c>>(z) + at<EddyHeatFlow<c>>(z);
  }
};

/// The energy per second that passes from updraft to downdraft because gas that rises past the
/// other column changes the mass below both. Not in the paper.
struct CrossLifting {
  TWOCOL_TERM of(auto z) {
    const double shares = z.constants().fraction[up] * z.constants().fraction[down];
    const auto fast = 4 * pi * constants::gravitation * shares * at<CellRadius>(z) *
                      at<Mass<up>>(z) * at<Density<down>>(z) * cell_mean<Slip>(z);
    return fast + only_if(
                      z.constants().slow_mach > 0, TWOCOL_LAZY {
                        const auto slow =
                            shares * (excess_lifting<down>(z) - excess_lifting<up>(z));
                        return sphere_mean<Slowness>(z) * (slow - fast);
                      });
  }
};

/// The energy per second that passes from updraft to downdraft. The horizontal flows of Eq. 32.
struct CrossEnergy {
  TWOCOL_TERM of(auto z) {
    return at<CrossMassFlowOf<up>>(z) * at<SpecificEnergy<up>>(z) +
           at<CrossMassFlowOf<down>>(z) * at<SpecificEnergy<down>>(z) + at<CrossRadiation>(z) +
           at<StableMixing>(z) * contrast<Enthalpy>(z);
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
         lost_by<c>(z, at<CrossEnergy>(z) + at<CrossLifting>(z)) + expansion_work -
         at<Mass<c>>(z) * cell_mean<Lifting<c>>(z) - heating<c>(z);
}

}  // namespace twocol::equations
