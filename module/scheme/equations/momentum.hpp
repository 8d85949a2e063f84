// The radial equation of motion, for the half cells on either side of a face.
#pragma once

#include "scheme/equations/continuity.hpp"
#include "scheme/equations/radiation.hpp"
#include "scheme/equations/viscosity.hpp"

namespace twocol::equations {

/// Table 3, radial motion, first term; with Eqs. 60 and 61.
template <Column c>
struct Momentum {
  TWOCOL_TERM of(auto z) { return face_mean<Mass<c>>(z) * at<Velocity<c>>(z); }
};

/// Momentum passes the middle of a cell with the mean of its faces' mass flows, so that a uniform
/// velocity stays uniform. Continuity gives that mean from the lower face, inside the stencil.
/// For Eq. 11.
template <Column c>
struct MidCellMassFlow {
  TWOCOL_TERM of(auto z) {
    return select(z.has_cell(), below<MassFlow<c>>(z) - 0.5 * at<MassUptake<c>>(z), 0.0);
  }
};

/// Table 3, radial motion: the radial part of its sum.
template <Column c>
struct MomentumFlow {
  TWOCOL_TERM of(auto z) {
    return at<MidCellMassFlow<c>>(z) *
           carried<Velocity<c>, VelocitySlope<Velocity<c>>, -1>(z, at<OutwardInCell<c>>(z));
  }
};

/// The radial momentum per second that passes from updraft to downdraft around the face.
/// With Eq. 12, and the shear term of Eqs. 46 and 47.
struct CrossMomentum {
  TWOCOL_TERM of(auto z) {
    return face_mean<CrossMassFlowOf<up>>(z) * at<Velocity<up>>(z) +
           face_mean<CrossMassFlowOf<down>>(z) * at<Velocity<down>>(z) +
           face_mean<ShearDrag>(z) * at<Slip>(z);
  }
};

/// P in the cell above; at the surface, that outside (Sect. 4.6).
template <Column c>
TWOCOL_INLINE auto pressure_above(auto z) {
  return select(z.is_surface(), z.constants().outer_pressure, above<GasPressure<c>>(z));
}

/// The deceleration with which relaxation stills sound waves. Not in the paper. The mean flow is
/// taken from the mass that passes the face, so that it is exactly zero in a stationary state.
struct Braking {
  TWOCOL_TERM of(auto z) {
    const auto swept = d_dt<EnclosedVolume>(z) + d_dt<MassAbove>(z) / sphere_mean<Density>(z);
    return z.constants().viscosity.brake * swept / area(z);
  }
};

/// Table 3, radial motion.
template <Column c>
TWOCOL_INLINE auto radial_motion(auto z) {
  const auto weight = (at<Braking>(z) * at<Radius>(z) - at<Potential>(z)) * face_mean<Mass<c>>(z);
  const auto entering = select(z.is_base(), inlet_flow<c>(z) * at<Velocity<c>>(z), 0.0);
  return d_dt<Momentum<c>>(z) + across_face<MomentumFlow<c>>(z) - entering +
         lost_by<c>(z, at<CrossMomentum>(z)) +
         area(z) * (pressure_above<c>(z) - at<GasPressure<c>>(z)) +
         at<RadiationPressureForce<c>>(z) +
         (weight + across_face<RadialStress<c>>(z) +
          at<RelativeDensity<c>>(z) * across_face<WaveStress>(z)) /
             at<Radius>(z);
}

}  // namespace twocol::equations
