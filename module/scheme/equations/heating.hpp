// The heat made from motion, in erg/s. Each term is exactly what the equations of motion take
// from the kinetic energy, so that the total energy is conserved.
#pragma once

#include "scheme/equations/horizontal_momentum.hpp"
#include "scheme/equations/momentum.hpp"

namespace twocol::equations {

/// Radial advection mixes gas of different velocity; viscosity adds the paper's E_Q.
/// Eqs. 48 and 49.
template <Column c>
TWOCOL_INLINE auto radial_heating(auto z) {
  const auto mixing =
      at<MomentumFlow<c>>(z) - at<MidCellMassFlow<c>>(z) * cell_mean<Velocity<c>>(z);
  return -mixing * across_cell<Velocity<c>>(z) -
         at<RadialStress<c>>(z) * across_cell<ExpansionRate<c>>(z) -
         at<WaveStress>(z) * across_cell<MeanExpansionRate>(z);
}

/// E_adv and E_anhl: the gas that changes column takes on the new one's radial velocity, and its
/// horizontal motion ends. Both heat the receiving column. Eqs. 24 and 16.
struct ArrivalHeating {
  TWOCOL_TERM of(auto z) {
    return 0.5 * contrast<CrossMassFlowOf>(z) * cell_mean<SlipSquared>(z) +
           at<Annihilation>(z) * at<HorizontalVelocity>(z);
  }
};

/// What radial advection and friction take from the horizontal motion on either side of a face.
/// Eqs. 51 and 52, first terms.
struct HorizontalShearHeating {
  TWOCOL_TERM of(auto z) {
    const auto mixing = (at<CarrierFlow>(z) - at<ExcessMassFlow>(z)) *
                        (at<CarriedHorizontalVelocity>(z) - face_mean<HorizontalVelocity>(z));
    return -mixing * across_face<HorizontalVelocity>(z) -
           at<HorizontalStress>(z) * across_face<TurningRate>(z);
  }
};

/// Eq. 20.
template <Column c>
struct KineticEnergy {
  TWOCOL_TERM of(auto z) { return 0.5 * at<Momentum<c>>(z) * at<Velocity<c>>(z); }
};

/// Eq. 20, for the horizontal flow.
struct HorizontalKineticEnergy {
  TWOCOL_TERM of(auto z) { return 0.5 * at<HorizontalMomentum>(z) * at<HorizontalVelocity>(z); }
};

/// The damping of the implicit time formula: u d(Mu)/dt - u^2/2 dM/dt - d(M u^2/2)/dt.
/// As Eq. 20, but in time; not in the paper.
template <class Energy>
TWOCOL_INLINE auto time_step_heating(auto z, const auto& velocity, const auto& momentum_change,
                                     const auto& mass_change) {
  return rate_of<Energy>(z) *
         (velocity * (momentum_change - 0.5 * velocity * mass_change) - change_of<Energy>(z));
}

/// The first term of Eqs. 57 and 58.
template <Column c>
struct MassChange {
  TWOCOL_TERM of(auto z) { return select(z.has_cell(), change_of<Mass<c>>(z), 0.0); }
};

/// Per gram around the face. Not in the paper.
template <Column c>
struct TimeStepHeating {
  TWOCOL_TERM of(auto z) {
    return time_step_heating<KineticEnergy<c>>(z, at<Velocity<c>>(z), change_of<Momentum<c>>(z),
                                               face_mean<MassChange<c>>(z)) /
           nonzero(face_mean<Mass<c>>(z));
  }
};

/// The heat that the columns share by area. The shear terms of Eqs. 48 and 49, and Eqs. 51 and 52.
struct CommonHeating {
  TWOCOL_TERM of(auto z) {
    return at<ShearDrag>(z) * cell_mean<SlipSquared>(z) + cell_mean<HorizontalShearHeating>(z) +
           horizontal_drag(z) * at<HorizontalVelocity>(z) +
           time_step_heating<HorizontalKineticEnergy>(z, at<HorizontalVelocity>(z),
                                                      change_of<HorizontalMomentum>(z),
                                                      sphere_mean<MassChange>(z));
  }
};

/// E_anhl + E_adv - E_Q - E_Qtheta in Table 3, energy.
template <Column c>
TWOCOL_INLINE auto heating(auto z) {
  const auto receives = c == down ? 0.0 + at<TowardDowndraft>(z) : 1.0 - at<TowardDowndraft>(z);
  return radial_heating<c>(z) + 1 / z.constants().fraction[c] * receives * at<ArrivalHeating>(z) +
         at<CommonHeating>(z) + at<Mass<c>>(z) * cell_mean<TimeStepHeating<c>>(z);
}

}  // namespace twocol::equations
