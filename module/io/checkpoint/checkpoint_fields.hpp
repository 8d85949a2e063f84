// The members of every struct in a checkpoint. They bind by name, in any order.
//
// The inner parentheses hold those that the struct had when it was first stored, without which a
// checkpoint is damaged. A new member does not compile until it is listed, and goes after them:
//
//     TWOCOL_STORE(Base, (radius, ..., moves_by_velocity), new_member)
//
// An older checkpoint then leaves it at its default. Parameters follow their own table.
#pragma once

#include "io/checkpoint/checkpoint.hpp"
#include "io/checkpoint/stored_members.hpp"

namespace twocol::stored {

TWOCOL_STORE(Checkpoint, (coupled, origin, outcome, recipe, sample, next, pulsation), warning_names,
             warning_texts)
TWOCOL_STORE(Pulsation,
             (mode, linear_period, linear_growth, periods_done, time, luminosity, radius, velocity,
              kinetic_energy, phase_time, phase_convective_luminosity, phase_radius,
              phase_mass_above, phase_temperature),
             orbit, second_mode, second_period)
TWOCOL_STORE(Orbit,
             (period, mismatch, rest, cut, multiplier_real, multiplier_imag, multiplier_error,
              multiplier_mode),
             is_exact, error, slopes)
TWOCOL_STORE(OrbitSlopes, (parameters, period, luminosity, radius, velocity))
TWOCOL_STORE(Outcome, (status, diagnosis, steps, newton_iterations, next_time_step), jumped,
             stability_undecided)
TWOCOL_STORE(MatterRecipe, (composition, opacity_paths, gas_paths))
TWOCOL_STORE(MatterSample, (gas, opacity, zones, pressure, energy, rosseland, planck))
TWOCOL_STORE(NextSettings, (parameters, changed, coupling, has_other_tables, opacity_paths,
                            has_other_gas_tables, gas_paths))

TWOCOL_STORE(CoupledEnvelope, (envelope, coupling, link))
TWOCOL_STORE(Coupling, (base, profile))
TWOCOL_STORE(HostBase, (mass, radius, velocity, luminosity))
TWOCOL_STORE(HostLink, (host, extra_mass))
TWOCOL_STORE(HostStructure,
             (total_mass, surface_luminosity, photosphere_radius, radius, mass, mass_above, density,
              temperature, velocity, luminosity, cell_density, cell_temperature, cell_x, cell_z,
              order),
             notes)
TWOCOL_STORE(HostNotes, (spin, z_is_initial, teff_is_inferred))
TWOCOL_STORE(HostOrder, (face, cell))

TWOCOL_STORE(EnvelopeState, (parameters, trajectory, phase), aimed_base)
TWOCOL_STORE(Trajectory, (model, history, time, next_step, orientation, last_duration,
                          last_base_rise, base_derivatives))
TWOCOL_STORE(BaseDerivatives, (by_ln_radius, by_velocity, by_ln_luminosity, by_ln_mass))
TWOCOL_STORE(History, (value, slope, derivative, last_change, last_step, account), differences,
             earlier_steps)
TWOCOL_STORE(EnergyAccount, (initial, value, slope, derivative))

TWOCOL_STORE(Model, (problem, state))
TWOCOL_STORE(Problem, (constants, microphysics, composition))
TWOCOL_STORE(Microphysics, (gas, opacity, layers))
TWOCOL_STORE(CompositionProfile, (layers, boundaries))
TWOCOL_STORE(Coefficients,
             (fraction, cells, lambda, paper_advection, eddington_factor, viscosity, grid, base,
              total_mass, outer_pressure, typical_speed, typical_flux),
             scale_height, cell_widening, line_opacity, backwarming, slow_mach, open_base, blanket,
             stable_mixing, inlet_drag, small_eddies, entrainment, strain_viscosity,
             conduction_mach, cross_radiation)
TWOCOL_STORE(SmallEddyCoefficients,
             (length, cap, saturation, viscosity, pressure, inertia, seeding))
TWOCOL_STORE(BlanketCoefficients,
             (metal_power, gravity_power, teff_power, least_teff, solar_metals, solar_teff))
TWOCOL_STORE(StableMixingCoefficients, (rate, threshold, onset))
TWOCOL_STORE(ViscosityCoefficients, (linear, quadratic, shear, horizontal, horizontal_shear, deep),
             eddy, conduction, shock, slip, brake, wave)
TWOCOL_STORE(GridCoefficients,
             (rigidity, delay, density_weight, temperature_weight, energy_weight, opacity_weight,
              nabla_ad_weight, velocity_weight, lagrangian_faces),
             least_speed)
TWOCOL_STORE(Base, (radius, mass_above, velocity, luminosity, moves_by_velocity))

// A stored name never changes, even if the member is renamed.
template <>
constexpr std::string_view stored_name<Problem>(std::string_view member) {
  return member == "constants" ? "coefficients" : member;
}
template <>
constexpr std::string_view stored_name<Outcome>(std::string_view member) {
  return member == "status" ? "converged" : member;
}

}  // namespace twocol::stored
