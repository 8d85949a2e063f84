// The fifteen equations of a zone with small eddies and entrainment: those of system.hpp, with more
// terms in the radial motion and the energy, and one for the eddies of each column.
#pragma once

#include "scheme/assembly/extended.hpp"
#include "scheme/equations/entrainment.hpp"
#include "scheme/equations/small_eddies.hpp"

namespace twocol::equations {

/// mu = C rho H_p^2 |r d(u/r)/dr| in the cell (Smagorinsky 1963), of the turbulence that the mean
/// flow's own strain drives. It limits a pulsation, and leaves a small one as it is.
TWOCOL_INLINE auto strain_viscosity(auto z) {
  const auto strain = at<CellRadius>(z) * across_cell<MeanExpansionRate>(z) / nonzero(at<Width>(z));
  return z.constants().strain_viscosity * sphere_mean<Density>(z) * at<ScaleHeight>(z) *
         convective_speed(z, square(at<ScaleHeight>(z) * strain));
}

/// Like WaveStress, it accelerates both columns alike.
struct TurbulentViscousStress {
  TWOCOL_TERM of(auto z) {
    const auto mu = small_eddy_viscosity(z) + strain_viscosity(z);
    return stress_of(z, mu * across_cell<MeanExpansionRate>(z));
  }
};

struct TurbulentStress {
  TWOCOL_TERM of(auto z) { return at<TurbulentViscousStress>(z) + at<EddyPressureStress>(z); }
};

template <Column c>
struct TurbulentMotion {
  TWOCOL_TERM of(auto z) {
    return at<RadialMotion<c>>(z) +
           lost_by<c>(z, face_mean<EntrainmentDrag>(z) * at<Slip>(z) - face_mean<Seeding>(z)) +
           at<RelativeDensity<c>>(z) * across_face<TurbulentStress>(z) / at<Radius>(z);
  }
};

struct TurbulentMeanMotionRow {
  TWOCOL_TERM of(auto z) { return sphere_mean<TurbulentMotion>(z); }
};

struct TurbulentContrastMotionRow {
  TWOCOL_TERM of(auto z) {
    return select(z.is_surface(), at<Slip>(z), contrast<TurbulentMotion>(z));
  }
};

/// Exactly what TurbulentMotion takes from the kinetic energy, in erg/s.
struct TurbulentHeating {
  TWOCOL_TERM of(auto z) {
    return at<EntrainmentDrag>(z) * cell_mean<SlipSquared>(z) -
           at<Seeding>(z) * cell_mean<Slip>(z) -
           at<TurbulentStress>(z) * across_cell<MeanExpansionRate>(z);
  }
};

/// The heat per second that eddies bring through an open base: as much as they carry through the
/// next face. In an inefficient zone, the columns could not take their place there.
struct InletEddyFlow {
  template <Column c>
  TWOCOL_TERM in(auto z) {
    return above<SmallEddyFlow<c>>(z) + above<EddyHeatFlow<c>>(z);
  }
  TWOCOL_TERM of(auto z) {
    return select(z.is_inlet(), sphere_mean(z, in<up>(z), in<down>(z)), 0.0);
  }
};

template <Column c>
struct TurbulentEnergyRow {
  TWOCOL_TERM of(auto z) {
    const auto brought =
        select(z.is_above_inlet(), at<SmallEddyFlow<c>>(z) + at<EddyHeatFlow<c>>(z), 0.0);
    const auto loss = across_cell<SmallEddyFlow<c>>(z) - brought - at<TurbulentHeating>(z);
    return EnergyRow<c>::of(z) + select(z.is_base(), at<InletEddyFlow>(z), loss);
  }
};

/// No eddy crosses the surface, or a closed base.
template <Column c>
struct EddyRow {
  TWOCOL_TERM of(auto z) {
    const auto at_end = at<EddySpeed<c>>(z) - select(z.is_inlet(), above<EddySpeed<c>>(z), 0.0);
    return select(z.is_open(), eddy_energy<c>(z), at_end);
  }
};

#define TWOCOL_BOTH(Term) Term<up>, Term<down>  // NOLINT(bugprone-macro-parentheses)

using TurbulentColumns = Extended<
    TwoColumns,
    List<
        List<TWOCOL_BOTH(EddySpeed)>,
        List<EddyLength, EntrainmentDrag, EddyIntensity, EddyPressure, EddyPressureStress, Seeding>,
        List<TWOCOL_BOTH(HeatGradient), TWOCOL_BOTH(SmallEddyFlow), TurbulentViscousStress,
             TurbulentStress>,
        List<>, List<TWOCOL_BOTH(TurbulentMotion), TurbulentHeating, InletEddyFlow>>,
    List<GridRow, MassRow, MeanContinuityRow, ContrastContinuityRow, TurbulentMeanMotionRow,
         TurbulentContrastMotionRow, HorizontalMotionRow, TWOCOL_BOTH(TurbulentEnergyRow),
         TWOCOL_BOTH(RadiationEnergyRow), TWOCOL_BOTH(RadiationFluxRow), TWOCOL_BOTH(EddyRow)>,
    List<TWOCOL_BOTH(EddySpeed)>>;

#undef TWOCOL_BOTH

static_assert(length<TurbulentColumns::Rows> == block_size);
static_assert(length<TurbulentColumns::ConservedTerms> == conserved_count);

}  // namespace twocol::equations
