// Conservation of each column's total energy: internal, radiative, kinetic and gravitational.
//
// This is the paper's summed energy equation plus velocity times the equations of motion. What
// kinetic energy the flow loses is thereby heat, exactly; the paper's E_adv, E_anhl and E_Q are
// contained in it, and CrossEnergy puts the first two in the receiving column.
#pragma once

#include "scheme/equations/horizontal_momentum.hpp"
#include "scheme/equations/momentum.hpp"

namespace twocol::equations {

/// Per gram, on the face.
template <Column c>
struct MechanicalEnergy {
  TWOCOL_TERM of(auto z) { return 0.5 * square(at<Velocity<c>>(z)) + at<Potential>(z); }
};

/// Per gram, in the cell, without the horizontal motion.
template <Column c>
struct SpecificEnergy {
  TWOCOL_TERM of(auto z) { return at<GasEnergy<c>>(z) + cell_mean<MechanicalEnergy<c>>(z); }
};

/// The horizontal motion belongs to both columns, in proportion to their areas.
template <Column c>
struct TotalEnergy {
  TWOCOL_TERM of(auto z) {
    return at<Mass<c>>(z) * at<SpecificEnergy<c>>(z) + at<RadiationEnergy<c>>(z) +
           0.5 * at<HorizontalMomentum>(z) * at<HorizontalVelocity>(z);
  }
};

/// Gas, radiation and viscous pressure on the face.
template <Column c>
struct FacePressure {
  TWOCOL_TERM of(auto z) {
    const double f = z.constants().eddington_factor;
    const auto per_stress = 1.0 / (area(z) * at<Radius>(z));
    return by_mass<c>(
        z, at<GasPressure<c>>(z) + f * at<Radiation<c>>(z) + per_stress * at<RadialStress<c>>(z),
        pressure_above<c>(z) + f * radiation_above<c>(z) + per_stress * above<RadialStress<c>>(z));
  }
};

/// The radial transport of the horizontal motion's energy, by flow and by friction.
struct HorizontalEnergyFlow {
  TWOCOL_TERM of(auto z) {
    return 0.5 * at<HorizontalMomentumFlow>(z) * at<CarriedHorizontalVelocity>(z) +
           at<HorizontalStress>(z) * face_mean<TurningRate>(z);
  }
};

template <Column c>
struct CarriedGasEnergy {
  TWOCOL_TERM of(auto z) { return through_face<c, GasEnergy>(z); }
};

template <Column c>
struct EnergyFlow {
  TWOCOL_TERM of(auto z) {
    return at<MassFlow<c>>(z) * (at<CarriedGasEnergy<c>>(z) + at<MechanicalEnergy<c>>(z)) +
           at<FacePressure<c>>(z) * at<SweptVolume<c>>(z) + at<RadiationFlow<c>>(z) +
           at<HorizontalEnergyFlow>(z);
  }
};

struct Slip {
  TWOCOL_TERM of(auto z) { return contrast<Velocity>(z); }
};

/// The energy per second that passes from updraft to downdraft.
struct CrossEnergy {
  TWOCOL_TERM of(auto z) {
    const double* share = z.constants().fraction;
    const auto toward = at<TowardDowndraft>(z);
    const auto of_up = at<CrossMassFlowOf<up>>(z);
    const auto of_down = at<CrossMassFlowOf<down>>(z);
    const auto slip = at<Slip>(z);
    const auto slip_below = below<Slip>(z);

    // The donor's velocity is not changed by what leaves, so mixing heats the receiver alone.
    const auto mixing = 0.25 * (square(slip) + square(slip_below));
    const auto advected = of_up * at<SpecificEnergy<up>>(z) + of_down * at<SpecificEnergy<down>>(z) -
                          (of_up + toward * (of_down - of_up)) * mixing;
    const auto annihilated = (toward - share[down]) * at<Annihilation>(z) * at<HorizontalVelocity>(z);

    // Work is done at the interface, whose pressure and velocity lie nearer the narrow column's.
    const auto pushed = at<CrossFlow>(z) * (share[down] * at<HorizontalPressure<up>>(z) +
                                            share[up] * at<HorizontalPressure<down>>(z));
    const auto dragged = 0.5 * at<ShearDrag>(z) *
                         (slip * (at<Velocity<up>>(z) - share[up] * slip) +
                          slip_below * (below<Velocity<up>>(z) - share[up] * slip_below));

    // Gas that rises past the other column changes the mass below both.
    const auto lifted = 4 * pi * constants::gravitation * share[up] * share[down] *
                        at<CellRadius>(z) * at<Mass<up>>(z) * at<Density<down>>(z) *
                        cell_mean<Slip>(z);
    return advected + annihilated + pushed + dragged + lifted + at<CrossRadiation>(z);
  }
};

template <Column c>
TWOCOL_INLINE auto total_energy(auto z) {
  // The paper's advection changes the kinetic energy at no cost in heat.
  const auto unpaid = 0.5 * square(at<HorizontalVelocity>(z)) * across_cell<ExcessMassFlow>(z);
  return d_dt<TotalEnergy<c>>(z) + across_cell<EnergyFlow<c>>(z) +
         lost_by<c>(z, at<CrossEnergy>(z)) + unpaid;
}

}  // namespace twocol::equations
