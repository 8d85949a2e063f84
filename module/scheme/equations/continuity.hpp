// Conservation of mass.
//
// The two columns' equations are solved as their sum and their difference. The sum is integrated
// from the surface, so the envelope's mass stays determined in the stationary state.
#pragma once

#include "scheme/equations/advection.hpp"

namespace twocol::equations {

/// The density with a tilde in Eqs. 57 and 58.
template <Column c>
struct CarriedDensity {
  TWOCOL_TERM of(auto z) { return through_face<c, Density>(z); }
};

/// The radial terms of Eqs. 57 and 58.
template <Column c>
struct MassFlow {
  TWOCOL_TERM of(auto z) { return at<CarriedDensity<c>>(z) * at<VolumeFlow<c>>(z); }
};

/// MassFlow at the base, where it is zero unless that is open. Not in the paper.
template <Column c>
TWOCOL_INLINE auto inlet_flow(auto z) {
  return at<Density<c>>(z) * at<VolumeFlow<c>>(z);
}

/// The mass per second that passes from updraft to downdraft with column c's properties. Eq. 18.
template <Column c>
struct CrossMassFlowOf {
  TWOCOL_TERM of(auto z) { return at<CrossFlowOf<c>>(z) * at<Density<c>>(z); }
};

/// The last term of Eqs. 57 and 58.
TWOCOL_INLINE auto cross_mass_flow(auto z) {
  return at<CrossMassFlowOf<up>>(z) + at<CrossMassFlowOf<down>>(z);
}

/// What the radial flow must bring to the cell: what it stores and what it passes across.
/// Eqs. 57 and 58.
template <Column c>
struct MassUptake {
  TWOCOL_TERM of(auto z) { return d_dt<Mass<c>>(z) + lost_by<c>(z, cross_mass_flow(z)); }
};

/// Eq. 57 plus Eq. 58, summed from the surface.
TWOCOL_INLINE auto mean_continuity(auto z) { return d_dt<MassAbove>(z) - sphere_mean<MassFlow>(z); }

/// Eq. 57 less Eq. 58, each over its share of the sphere.
TWOCOL_INLINE auto contrast_continuity(auto z) {
  return contrast<MassUptake>(z) + across_cell<MassFlow<up>>(z) - across_cell<MassFlow<down>>(z);
}

/// Poisson's equation in spherical symmetry. Table 3, integrated mass.
TWOCOL_INLINE auto integrated_mass(auto z) {
  return across_cell<MassAbove>(z) + sphere_mean<Mass>(z);
}

}  // namespace twocol::equations
