// The first two moments of grey radiation in the gas's frame, closed by an Eddington factor f.
// They are written for the energy density E = 4 pi J / c and the flux F = 4 pi H.
#pragma once

#include "scheme/equations/advection.hpp"

namespace twocol::equations {

using constants::light_speed;

/// 4 pi H, of Eq. 31.
template <Column c>
struct RadiativeFlux {
  TWOCOL_TERM of(auto z) { return at<Luminosity<c>>(z) / area(z); }
};

/// kappa rho V. Table 3, radial flux, last term.
template <Column c>
struct CrossSection {
  TWOCOL_TERM of(auto z) { return at<Rosseland<c>>(z) * at<Mass<c>>(z); }
};

/// E in the cell above. At the surface it is F / (mu c), as in Sect. 4.6.
template <Column c>
TWOCOL_INLINE auto radiation_above(auto z) {
  const double mu = escape_factor(z.constants());
  return select(z.is_surface(), 1 / (mu * light_speed) * at<RadiativeFlux<c>>(z),
                above<Radiation<c>>(z));
}

/// K_theta,theta of Eq. 53.
template <Column c>
TWOCOL_INLINE auto horizontal_radiation_pressure(auto z) {
  return (1 - z.constants().eddington_factor) / 2 * at<Radiation<c>>(z);
}

/// The energy per second that radiation takes from updraft to downdraft, by diffusion and with
/// the gas. The horizontal flux equation is algebraic, and is solved here.
/// Eq. 56; Table 3, horizontal flux.
struct CrossRadiation {
  TWOCOL_TERM of(auto z) {
    const auto push = horizontal_radiation_pressure<up>(z) - horizontal_radiation_pressure<down>(z);
    const auto conductance = z.constants().cross_radiation * light_speed *
                             square(at<InterfaceArea>(z)) / nonzero(sphere_mean<CrossSection>(z));
    return conductance * push + carried_across<Radiation>(z);
  }
};

/// The J with a tilde in Table 3, radiation energy.
template <Column c>
struct CarriedRadiation {
  TWOCOL_TERM of(auto z) { return through_face<c, Radiation>(z); }
};

/// The energy per second that radiation takes through the face, as flux and with the gas.
/// Table 3, radiation energy.
template <Column c>
struct RadiationFlow {
  TWOCOL_TERM of(auto z) {
    return at<Luminosity<c>>(z) + at<CarriedRadiation<c>>(z) * at<VolumeFlow<c>>(z);
  }
};

/// Table 3, radiation energy, first term.
template <Column c>
struct RadiationEnergy {
  TWOCOL_TERM of(auto z) { return at<Radiation<c>>(z) * at<Volume>(z); }
};

/// E - a T^4, or 4 pi (J - S) / c. Eq. 30.
template <Column c>
TWOCOL_INLINE auto radiation_excess(auto z) {
  return at<Radiation<c>>(z) - double{constants::radiation} * square(square(at<Temperature<c>>(z)));
}

/// K : grad u, for the radial flow. Eq. 30.
template <Column c>
struct RadiationWork {
  TWOCOL_TERM of(auto z) {
    const double f = z.constants().eddington_factor;
    return f * at<Radiation<c>>(z) * across_cell<SweptVolume<c>>(z) +
           (1 - 3 * f) * at<RadiationEnergy<c>>(z) * cell_mean<ExpansionRate<c>>(z);
  }
};

/// Table 3, radiation energy.
template <Column c>
TWOCOL_INLINE auto radiation_energy(auto z) {
  const auto horizontal =
      at<CrossRadiation>(z) + horizontal_radiation_pressure<c>(z) * at<CrossFlow>(z);
  const auto absorption =
      double{light_speed} * planck_opacity<c>(z) * at<Mass<c>>(z) * radiation_excess<c>(z);
  return d_dt<RadiationEnergy<c>>(z) + across_cell<RadiationFlow<c>>(z) + at<RadiationWork<c>>(z) +
         lost_by<c>(z, horizontal) + absorption;
}

template <Column c>
using FluxSlope = SignedHalfSlope<RadiativeFlux<c>, &Coefficients::typical_flux>;

/// F V, which is c^2 times the momentum of the radiation around the face.
/// Table 3, radial flux, first term.
template <Column c>
struct FluxContent {
  TWOCOL_TERM of(auto z) { return at<RadiativeFlux<c>>(z) * face_mean<Volume>(z); }
};

/// The flow of FluxContent through the middle of the cell. With Eq. 11.
template <Column c>
struct FluxFlow {
  TWOCOL_TERM of(auto z) {
    const auto flux = carried<RadiativeFlux<c>, FluxSlope<c>, -1>(z, at<OutwardInCell<c>>(z));
    return select(z.has_cell(), flux * cell_mean<VolumeFlow<c>>(z), 0.0);
  }
};

/// div K, over the volume around the face. It differs from the paper's force on the gas,
/// -kappa rho F / c, by the inertia of the radiation, which is of order u / c. Eq. 31.
template <Column c>
struct RadiationPressureForce {
  TWOCOL_TERM of(auto z) {
    const double f = z.constants().eddington_factor;
    return f * area(z) * (radiation_above<c>(z) - at<Radiation<c>>(z)) +
           (3 * f - 1) * face_mean<RadiationEnergy<c>>(z) / at<Radius>(z);
  }
};

/// The radial flux equation, as a balance of forces. Table 3, radial flux.
template <Column c>
TWOCOL_INLINE auto radiation_flux(auto z) {
  const auto absorption = 1 / light_speed * face_mean<CrossSection<c>>(z) * at<RadiativeFlux<c>>(z);
  const auto stretching = select(z.is_open(), above<Velocity<c>>(z) - below<Velocity<c>>(z), 0.0);
  const auto across = face_mean<CrossFlowOf<up>>(z) * at<RadiativeFlux<up>>(z) +
                      face_mean<CrossFlowOf<down>>(z) * at<RadiativeFlux<down>>(z);
  const auto inertia = d_dt<FluxContent<c>>(z) + across_face<FluxFlow<c>>(z) +
                       lost_by<c>(z, across) + 0.5 * at<Luminosity<c>>(z) * stretching;
  return 1 / (light_speed * light_speed) * inertia + at<RadiationPressureForce<c>>(z) + absorption;
}

}  // namespace twocol::equations
