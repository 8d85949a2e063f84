// Eddies inside each column. Not in the paper.
//
// The columns have one scale of motion, which cannot start in a front much thinner than a cell.
// Local eddies carry the rest, as in an eddy-diffusivity mass-flux scheme (Siebesma et al. 2007).
// Their flux and their energy equation are those of Kuhfuss (1986). That energy counts as part of
// the gas's heat, so what they gain or lose leaves the total as it is.
#pragma once

#include "scheme/equations/slow_flow.hpp"
#include "scheme/equations/viscosity.hpp"

namespace twocol::equations {

// With these two, stationary eddies carry the flux of mixing-length theory.
inline constexpr double eddy_flux_constant = 0.4082482904638631;  // sqrt(2/3) / 2
inline constexpr double eddy_dissipation = 2.177324215807269;     // 8/3 sqrt(2/3)

/// The start of the eddies is rounded over this share of the typical speed.
inline constexpr double eddy_onset = 0.1;

/// q, on the face: the root of their energy per gram.
template <Column c>
using EddySpeed = Unknown<unknown::eddy_speed + c>;

/// Lambda = alpha H_p / sqrt(1 + (gamma H_p / H_p0)^2), in the cell. The cap leaves deep zones to
/// the columns.
struct EddyLength {
  TWOCOL_TERM of(auto z) {
    const SmallEddyCoefficients& eddies = z.constants().small_eddies;
    const auto height = at<ScaleHeight>(z);
    return eddies.length * height /
           sqrt(1.0 + square(eddies.cap / z.constants().scale_height * height));
  }
};

/// T ds/dr on the face. Where the flow is slow, hydrostatic balance gives it more exactly.
template <Column c>
struct HeatGradient {
  TWOCOL_TERM of(auto z) {
    const auto step = StableMixing::heat_step<c>(z);
    return (step + face_mean<Slowness<c>>(z) * (at<HeatStep<c>>(z) - step)) /
           nonzero(face_mean<Width>(z));
  }
};

/// The heat per second that they carry through the face: F = -a rho Lambda q T ds/dr.
template <Column c>
struct SmallEddyFlow {
  TWOCOL_TERM of(auto z) {
    const auto conductivity = double{eddy_flux_constant} * face_mean<Density<c>>(z) *
                              face_mean<EddyLength>(z) * at<EddySpeed<c>>(z);
    return select(z.is_open(), -area(z) * conductivity * at<HeatGradient<c>>(z), 0.0);
  }
};

/// q_0, at which buoyancy and dissipation balance: q_0^2 = -(a / c_D) Lambda^2 N^2, with
/// N^2 = nabla_ad T ds/dr / H_p. Fast eddies are slower than that by the onset's speed, and slow
/// ones vanish smoothly with N.
template <Column c>
TWOCOL_INLINE auto balanced_eddy_speed(auto z) {
  const double onset = eddy_onset * z.constants().typical_speed;
  const double small = onset * onset;
  const auto squared = -eddy_flux_constant / eddy_dissipation * square(face_mean<EddyLength>(z)) *
                       face_mean<NablaAd<c>>(z) * at<HeatGradient<c>>(z) /
                       face_mean<ScaleHeight>(z);
  const auto driven = square(squared) / sqrt(square(squared) + small * small);
  return select(squared.value > 0.0, sqrt(driven + small) - onset, 0.0);
}

/// dq/dt following the gas, which brings the eddies of the next face and of the other column, less
/// what compression adds: q goes as the cube root of the density.
template <Column c>
TWOCOL_INLINE auto eddy_speed_rise(auto z) {
  constexpr Column other = c == up ? down : up;
  const auto q = at<EddySpeed<c>>(z);
  const auto outward = at<OutwardOnFace<c>>(z);
  const auto slope = outward * across_cell<EddySpeed<c>>(z) / nonzero(at<Width>(z)) +
                     (1.0 - outward) * across_face<EddySpeed<c>>(z) / nonzero(above<Width>(z));
  const auto from_other = lost_by<c>(z, face_mean<CrossMassFlowOf<other>>(z)) /
                          nonzero(face_mean<Mass<c>>(z)) * (at<EddySpeed<other>>(z) - q);
  const auto expansion = (0.5 * (above<SweptVolume<c>>(z) - below<SweptVolume<c>>(z)) +
                          lost_by<c>(z, face_mean<CrossFlow>(z))) /
                         nonzero(face_mean<Volume>(z));
  return d_dt<EddySpeed<c>>(z) + at<VolumeFlow<c>>(z) / area(z) * slope + from_other +
         1.0 / 3 * q * expansion;
}

/// I d(q^2)/dt = c_D q (q_0^2 - q^2) / Lambda, over 2 q / Lambda. Eddies slower than the onset
/// relax as fast as those at it, so that they start and end in a finite time.
template <Column c>
TWOCOL_INLINE auto eddy_energy(auto z) {
  const double onset = eddy_onset * z.constants().typical_speed;
  const auto q = at<EddySpeed<c>>(z);
  const auto balanced = balanced_eddy_speed<c>(z);
  return z.constants().small_eddies.inertia * face_mean<EddyLength>(z) * eddy_speed_rise<c>(z) +
         0.5 * eddy_dissipation * (balanced + sqrt(square(q) + onset * onset)) * (q - balanced);
}

/// rho q^2 in the cell, over the sphere.
struct EddyIntensity {
  template <Column c>
  TWOCOL_TERM in(auto z) {
    return 0.5 * at<Density<c>>(z) * (square(at<EddySpeed<c>>(z)) + square(below<EddySpeed<c>>(z)));
  }
  TWOCOL_TERM of(auto z) {
    return select(z.has_cell(), sphere_mean(z, in<up>(z), in<down>(z)), 0.0);
  }
};

/// p / (1 + s p / P), with p = alpha_p rho q^2. Eddies near the speed of sound lose their excess in
/// shocks.
struct EddyPressure {
  TWOCOL_TERM of(auto z) {
    const SmallEddyCoefficients& eddies = z.constants().small_eddies;
    const auto unlimited = eddies.pressure * at<EddyIntensity>(z);
    return unlimited / (1.0 + eddies.saturation * unlimited / sphere_mean<Pressure>(z));
  }
};

/// Their part of the mean flow's radial stress.
struct EddyPressureStress {
  TWOCOL_TERM of(auto z) { return 4 * pi * cube(at<CellRadius>(z)) * at<EddyPressure>(z); }
};

/// The force in the cell with which they start the columns: up in the updraft, and down in the
/// downdraft. Columns that die in one phase of a pulsation could otherwise grow again either way.
struct Seeding {
  TWOCOL_TERM of(auto z) {
    const double shares = z.constants().fraction[up] * z.constants().fraction[down];
    return shares * z.constants().small_eddies.seeding * at<EddyIntensity>(z) * at<Volume>(z) /
           at<ScaleHeight>(z);
  }
};

/// mu = alpha_mu rho Lambda q in the cell, for the mean flow.
TWOCOL_INLINE auto small_eddy_viscosity(auto z) {
  return z.constants().small_eddies.viscosity * at<EddyLength>(z) *
         sphere_mean(z, at<Density<up>>(z) * cell_mean<EddySpeed<up>>(z),
                     at<Density<down>>(z) * cell_mean<EddySpeed<down>>(z));
}

}  // namespace twocol::equations
