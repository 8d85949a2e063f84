// A base that convection can cross. Not in the paper, whose base is a wall (Sect. 4.6).
//
// The columns pass through it with no net flow of mass, and flow and radiation together bring the
// luminosity. A fast outflow keeps the entropy that it has above, so that the luminosity sets that
// of the inflow. Without a flow, both columns radiate alike, as at a wall. One equation holds from
// the one limit to the other.
#pragma once

#include "scheme/equations/slow_flow.hpp"
#include "scheme/equations/viscosity.hpp"

namespace twocol::equations {

/// The enthalpy and kinetic energy per second that enter with the gas.
struct InletLuminosity {
  template <Column c>
  TWOCOL_TERM in(auto z) {
    return inlet_flow<c>(z) * (at<Enthalpy<c>>(z) + 0.5 * square(at<Velocity<c>>(z)));
  }
  TWOCOL_TERM of(auto z) { return sphere_mean(z, in<up>(z), in<down>(z)); }
};

/// L_1 - L_2 at the base: the outflow's gain of heat on its way there.
struct InletContrast {
  TWOCOL_TERM of(auto z) {
    const double* share = z.constants().fraction;
    const auto flow = 0.5 * (share[up] * inlet_flow<up>(z) - share[down] * inlet_flow<down>(z));
    const auto rises = upwind_weight(z, at<Slip>(z));
    return -flow * (rises * at<HeatStep<down>>(z) + (1.0 - rises) * at<HeatStep<up>>(z));
  }
};

/// P_1 - P_2 at the base, less the difference that turns the flow around below it: C rho u |u| for
/// wide cells, and (D / H_p)^2 of that for narrow ones. Without it an overshoot that reaches the
/// base would run away through it.
TWOCOL_INLINE auto inlet_balance(auto z) {
  const auto height =
      sphere_mean<Pressure>(z) / (sphere_mean<Density>(z) * at<Potential>(z));  // -H_p / r
  const double beta = z.constants().cell_widening;
  const auto squared_aspect = 8 / z.constants().cells / square(height) + beta * beta;  // Eq. 1
  const auto loss = z.constants().inlet_drag * squared_aspect / (squared_aspect + 1.0);
  return contrast<Pressure>(z) +
         loss * sphere_mean<Density>(z) * at<Slip>(z) * convective_speed(z, at<SlipSquared>(z));
}

/// The luminosity that column c would give the whole base, by radiation and with both flows.
template <Column c>
TWOCOL_INLINE auto base_luminosity(auto z) {
  const double* share = z.constants().fraction;
  return at<Luminosity<c>>(z) + at<InletLuminosity>(z) -
         lost_by<c>(z, share[up] * share[down] * at<InletContrast>(z));
}

}  // namespace twocol::equations
