// The members of every struct in a checkpoint, under their stored names.
//
// Each list names all members of its struct in their order, so a new member does not compile until
// it is listed; a new struct needs one more list. An older checkpoint leaves a new member at its
// default. Stored names never change, even if the member is renamed.
#pragma once

#include <concepts>
#include <tuple>

#include "io/checkpoint/checkpoint.hpp"

namespace twocol::stored {

#define TWOCOL_STORE(Struct, ...)                                            \
  template <class T>                                                         \
  requires std::same_as<const T, const Struct>                               \
  auto members(T& whole) {                                                   \
    auto& [__VA_ARGS__] = whole;                                             \
    return std::pair(std::string_view(#__VA_ARGS__), std::tie(__VA_ARGS__)); \
  }

TWOCOL_STORE(Checkpoint, coupled, origin, outcome, recipe, sample, next, pulsation)
TWOCOL_STORE(Pulsation, mode, linear_period, linear_growth, periods_done, time, luminosity, radius,
             velocity, kinetic_energy, phase_time, phase_convective_luminosity, phase_radius,
             phase_mass_above, phase_temperature)
TWOCOL_STORE(Outcome, converged, diagnosis, steps, newton_iterations, next_time_step)
TWOCOL_STORE(MatterRecipe, composition, opacity_paths, gas_paths)
TWOCOL_STORE(MatterSample, gas, opacity, zones, pressure, energy, rosseland, planck)
TWOCOL_STORE(NextSettings, parameters, changed, coupling, has_other_tables, opacity_paths,
             has_other_gas_tables, gas_paths)

TWOCOL_STORE(CoupledEnvelope, envelope, coupling, link)
TWOCOL_STORE(Coupling, base, profile)
TWOCOL_STORE(HostBase, mass, radius, velocity, luminosity)
TWOCOL_STORE(HostLink, host, extra_mass)
TWOCOL_STORE(HostStructure, total_mass, surface_luminosity, photosphere_radius, radius, mass,
             mass_above, density, temperature, velocity, luminosity, cell_density, cell_temperature,
             cell_x, cell_z, order)
TWOCOL_STORE(HostOrder, face, cell)

TWOCOL_STORE(EnvelopeState, parameters, trajectory, phase)
TWOCOL_STORE(Trajectory, model, history, time, next_step, orientation, last_duration,
             last_base_rise, base_derivatives)
TWOCOL_STORE(BaseDerivatives, by_ln_radius, by_velocity, by_ln_luminosity, by_ln_mass)
TWOCOL_STORE(History, value, slope, derivative, last_change, last_step, account)
TWOCOL_STORE(EnergyAccount, initial, value, slope, derivative)

TWOCOL_STORE(Model, problem, state)
TWOCOL_STORE(Problem, coefficients, microphysics, composition)
TWOCOL_STORE(Microphysics, gas, opacity, layers)
TWOCOL_STORE(CompositionProfile, layers, boundaries)
TWOCOL_STORE(Coefficients, fraction, cells, lambda, paper_advection, eddington_factor, viscosity,
             grid, base, total_mass, outer_pressure, typical_speed, typical_flux)
TWOCOL_STORE(ViscosityCoefficients, linear, quadratic, shear, horizontal, horizontal_shear, deep)
TWOCOL_STORE(GridCoefficients, rigidity, delay, density_weight, temperature_weight, energy_weight,
             opacity_weight, nabla_ad_weight, velocity_weight, lagrangian_faces)
TWOCOL_STORE(Base, radius, mass_above, velocity, luminosity, moves_by_velocity)

#undef TWOCOL_STORE

/// Calls visit("path/name", member) for each member.
template <class Struct, class Visitor>
void for_each_member(const std::string& path, Struct& whole, Visitor& visit) {
  const auto listed = members(whole);
  std::string_view names = listed.first;
  const auto next_path = [&] {
    const std::string_view name = names.substr(0, names.find(','));
    names.remove_prefix(std::min(names.size(), names.find_first_not_of(", ", name.size())));
    return path + '/' + std::string(name);
  };
  std::apply([&](auto&... member) { (visit(next_path(), member), ...); }, listed.second);
}

}  // namespace twocol::stored
