// The thirteen equations of a zone with their boundary conditions, and the order of evaluation.
//
// At the base, mass, luminosity, and radius or velocity are given. The equations of motion and of
// radiative flux still hold there, over half a cell, and give the pressure and temperature.
// The surface moves with the gas, at one velocity for both columns.
#pragma once

#include "scheme/equations/energy.hpp"
#include "scheme/equations/grid.hpp"
#include "scheme/equations/open_base.hpp"

namespace twocol::equations {

/// A closed face sweeps the volume that its gas does. Eq. 6, set to zero.
TWOCOL_INLINE auto follow_gas(auto z) {
  return sphere_mean<SweptVolume>(z) - d_dt<EnclosedVolume>(z);
}

/// Sect. 2.5 inside, and Sect. 4.6 at both ends.
struct GridRow {
  TWOCOL_TERM of(auto z) {
    const Base& base = z.constants().base;
    const double by_velocity = base.moves_by_velocity ? 1 : 0;
    const auto by_mass = sphere_mean(z, at<Density<up>>(z) * at<Velocity<up>>(z),
                                     at<Density<down>>(z) * at<Velocity<down>>(z)) /
                         sphere_mean<Density>(z);
    const auto piston =
        (1 - by_velocity) * (at<Radius>(z) - base.radius) +
        by_velocity * (select(z.is_inlet(), by_mass, sphere_mean<Velocity>(z)) - base.velocity);
    return select(z.is_base(), piston, select(z.is_surface(), follow_gas(z), grid_position(z)));
  }
};

/// Table 3, integrated mass.
struct MassRow {
  TWOCOL_TERM of(auto z) {
    return select(z.is_base(), at<MassAbove>(z) - z.constants().base.mass_above,
                  integrated_mass(z));
  }
};

/// The sum of Table 3, continuity.
struct MeanContinuityRow {
  TWOCOL_TERM of(auto z) {
    const auto at_base =
        select(z.is_inlet(), sphere_mean(z, inlet_flow<up>(z), inlet_flow<down>(z)), follow_gas(z));
    return select(z.is_base(), at_base,
                  select(z.is_surface(), at<MassAbove>(z), mean_continuity(z)));
  }
};

/// The difference of Table 3, continuity.
struct ContrastContinuityRow {
  TWOCOL_TERM of(auto z) {
    const auto at_base = select(z.is_inlet(), inlet_balance(z), at<Slip>(z));
    return select(z.is_base(), at_base, contrast_continuity(z));
  }
};

/// Table 3, radial motion.
template <Column c>
struct RadialMotion {
  TWOCOL_TERM of(auto z) { return radial_motion<c>(z); }
};

/// The sum of the two, which at the surface is the common equation of Sect. 4.6.
struct MeanMotionRow {
  TWOCOL_TERM of(auto z) { return sphere_mean<RadialMotion>(z); }
};

/// Their difference; at the surface the columns move together (Sect. 4.6).
struct ContrastMotionRow {
  TWOCOL_TERM of(auto z) { return select(z.is_surface(), at<Slip>(z), contrast<RadialMotion>(z)); }
};

/// Table 3, horizontal motion.
struct HorizontalMotionRow {
  TWOCOL_TERM of(auto z) {
    return select(z.is_base(), at<HorizontalVelocity>(z), horizontal_motion(z));
  }
};

/// Eq. 32.
template <Column c>
struct EnergyRow {
  TWOCOL_TERM of(auto z) {
    return select(z.is_base(), base_luminosity<c>(z) - z.constants().base.luminosity,
                  summed_energy<c>(z));
  }
};

/// Table 3, radiation energy.
template <Column c>
struct RadiationEnergyRow {
  TWOCOL_TERM of(auto z) {
    return select(z.is_base(), radiation_excess<c>(z), radiation_energy<c>(z));
  }
};

/// Table 3, radial flux.
template <Column c>
struct RadiationFluxRow {
  TWOCOL_TERM of(auto z) { return radiation_flux<c>(z); }
};

/// In the order of `equation` in state.hpp.
using Rows = List<GridRow, MassRow, MeanContinuityRow, ContrastContinuityRow, MeanMotionRow,
                  ContrastMotionRow, HorizontalMotionRow, EnergyRow<up>, EnergyRow<down>,
                  RadiationEnergyRow<up>, RadiationEnergyRow<down>, RadiationFluxRow<up>,
                  RadiationFluxRow<down>>;

/// In the order of `conserved` in state.hpp.
using ConservedTerms =
    List<EnclosedVolume, MassAbove, SmoothConcentration, HorizontalMomentum, Mass<up>, Mass<down>,
         Momentum<up>, Momentum<down>, CellEnergy<up>, CellEnergy<down>, RadiationEnergy<up>,
         RadiationEnergy<down>, FluxContent<up>, FluxContent<down>, KineticEnergy<up>,
         KineticEnergy<down>, HorizontalKineticEnergy>;

#define TWOCOL_BOTH(Term) Term<up>, Term<down>  // NOLINT(bugprone-macro-parentheses)

template <Column c>
using DensitySlope = HalfSlope<Density<c>>;
template <Column c>
using GasEnergySlope = HalfSlope<GasEnergy<c>>;
template <Column c>
using RadiationSlope = HalfSlope<Radiation<c>>;
template <Column c>
using RadialVelocitySlope = VelocitySlope<Velocity<c>>;

/// Each stage is one kernel. A term may read earlier terms of its own stage in its own zone, and
/// those of earlier stages in the neighbouring zones too. The rows follow the last stage.
/// assembly/order_check.hpp refuses to compile any other order, or margins that are too narrow.
using Stages = List<
    Stage<3, 3, Radius, MassAbove, HorizontalVelocity, TWOCOL_BOTH(Density),
          TWOCOL_BOTH(Temperature), TWOCOL_BOTH(Radiation), TWOCOL_BOTH(Velocity),
          TWOCOL_BOTH(Luminosity), TWOCOL_BOTH(GasPressure), TWOCOL_BOTH(GasEnergy),
          TWOCOL_BOTH(NablaAd), TWOCOL_BOTH(Rosseland), TWOCOL_BOTH(Impedance),
          TWOCOL_BOTH(HorizontalPressure), TWOCOL_BOTH(Pressure), TWOCOL_BOTH(Enthalpy),
          TWOCOL_BOTH(Slowness), TWOCOL_BOTH(ConductionShare), EnclosedVolume, Potential, HalfLift,
          Braking, Slip, SlipSquared, TWOCOL_BOTH(SweptVolume), TWOCOL_BOTH(VolumeFlow),
          TWOCOL_BOTH(OutwardOnFace), TWOCOL_BOTH(ExpansionRate), TWOCOL_BOTH(RadiativeFlux),
          TWOCOL_BOTH(Lifting)>,

    Stage<2, 2, Width, CellRadius, Volume, TWOCOL_BOTH(Mass), ScaleHeight, CellShare, InterfaceArea,
          TWOCOL_BOTH(CrossSection), TWOCOL_BOTH(DensitySlope), TWOCOL_BOTH(GasEnergySlope),
          TWOCOL_BOTH(RadiationSlope), TWOCOL_BOTH(RadialVelocitySlope), TWOCOL_BOTH(FluxSlope),
          VelocitySlope<HorizontalVelocity>, TWOCOL_BOTH(OutwardInCell), CrossFlow, TowardDowndraft,
          TWOCOL_BOTH(CrossFlowOf), TWOCOL_BOTH(CrossMassFlowOf), TWOCOL_BOTH(MassUptake),
          StableMixing, UnitViscosity, EddyViscosity, TWOCOL_BOTH(RelativeDensity),
          MeanExpansionRate, TWOCOL_BOTH(RadialStress), ShearDrag, TurningRate, HorizontalMomentum,
          ExcessMassFlow, CarrierFlow, Annihilation, CrossRadiation, TWOCOL_BOTH(RadiationEnergy),
          TWOCOL_BOTH(RadiationWork), TWOCOL_BOTH(MassChange), ArrivalHeating,
          HorizontalKineticEnergy, TWOCOL_BOTH(SpecificEnergy), TWOCOL_BOTH(CellEnergy),
          CrossEnergy, Concentration, Steepness>,

    Stage<1, 1, TWOCOL_BOTH(CarriedDensity), TWOCOL_BOTH(CarriedRadiation), TWOCOL_BOTH(MassFlow),
          TWOCOL_BOTH(Momentum), CrossMomentum, HorizontalStress, CarriedHorizontalVelocity,
          HorizontalMomentumFlow, HorizontalShearHeating, TWOCOL_BOTH(KineticEnergy),
          TWOCOL_BOTH(TimeStepHeating), TWOCOL_BOTH(RadiationFlow), TWOCOL_BOTH(FluxContent),
          TWOCOL_BOTH(RadiationPressureForce), TWOCOL_BOTH(FluxFlow), TWOCOL_BOTH(HeatStep),
          TWOCOL_BOTH(CarriedGasEnergy), TWOCOL_BOTH(EddyHeatFlow), TWOCOL_BOTH(EnergyFlow),
          WaveStress, SmoothConcentration, ArcLength, Crowding>,

    Stage<0, 1, TWOCOL_BOTH(MidCellMassFlow), TWOCOL_BOTH(MomentumFlow), CommonHeating>,

    Stage<0, 0, TWOCOL_BOTH(RadialMotion), CrossLifting, InletLuminosity, InletContrast>>;

#undef TWOCOL_BOTH

}  // namespace twocol::equations
