#include "solver/setup/star.hpp"

#include "scheme/shells.hpp"

namespace twocol {
namespace {

constexpr double solar_gravity = constants::gravitation * constants::solar_mass /
                                 (constants::solar_radius * constants::solar_radius);

/// Of the neutral gas, by which H_p0 is defined.
double particles_per_amu(const Parameters& parameters) {
  constexpr double hydrogen_weight = 1.008;
  constexpr double helium_weight = 4.0026;
  constexpr double mean_metal_weight = 17;
  return parameters.x / hydrogen_weight + (1 - parameters.x - parameters.z) / helium_weight +
         parameters.z / mean_metal_weight;
}

/// The blanket of metal lines, over the Sun's.
double line_strength(const BlanketCoefficients& blanket, const Parameters& star, double gravity) {
  // Under roots, so that the released powers round as they did.
  const double of_metals = std::pow(star.z / blanket.solar_metals, 2 * blanket.metal_power);
  const double of_gravity = std::pow(gravity / solar_gravity, 4 * blanket.gravity_power);
  return std::sqrt(of_metals * std::sqrt(of_gravity)) *
         std::pow(blanket.solar_teff / std::max(star.teff, blanket.least_teff), blanket.teff_power);
}

double surface_flux(const Parameters& parameters) {
  return constants::stefan_boltzmann * std::pow(parameters.teff, 4);
}

}  // namespace

Star::Star(const Parameters& parameters) {
  radius = std::sqrt(parameters.luminosity / (4 * constants::pi * surface_flux(parameters)));
  gravity = constants::gravitation * parameters.mass / (radius * radius);
  scale_height = particles_per_amu(parameters) * constants::boltzmann * parameters.teff /
                 (constants::atomic_mass * gravity);
  sound_speed = std::sqrt(gravity * scale_height);
  dynamical_time = std::sqrt(radius / gravity);
  const double cell_size =
      parameters.cell_size * std::pow(solar_gravity / gravity, parameters.cell_size_slope);
  // D = 2 r sqrt(2 / N), the paper's Eq. 1.
  cells = parameters.cells > 0 ? parameters.cells
                               : 8 * std::pow(radius / (cell_size * scale_height), 2);
}

Coefficients coefficients_for(const Parameters& parameters) {
  const Star star(parameters);
  const BlanketCoefficients blanket{.metal_power = parameters.blanketing_metal_power,
                                    .gravity_power = parameters.blanketing_gravity_power,
                                    .teff_power = parameters.blanketing_teff_power,
                                    .least_teff = parameters.blanketing_least_teff};
  return {.fraction = {parameters.updraft_fraction, 1 - parameters.updraft_fraction},
          .cells = star.cells,
          .lambda = parameters.lambda,
          .paper_advection = parameters.paper_advection,
          .eddington_factor = parameters.eddington_factor,
          .viscosity = {.linear = parameters.viscosity_linear,
                        .quadratic = parameters.viscosity_quadratic,
                        .shear = parameters.viscosity_shear,
                        .horizontal = parameters.viscosity_horizontal,
                        .horizontal_shear = parameters.viscosity_horizontal_shear,
                        .eddy = parameters.eddy_viscosity,
                        .conduction = parameters.eddy_conduction,
                        .shock = parameters.shock_viscosity,
                        .slip = parameters.slip_viscosity,
                        .wave = parameters.wave_viscosity / parameters.outer_pressure_fraction},
          .grid = {.rigidity = parameters.grid_rigidity,
                   .delay = parameters.grid_delay * star.dynamical_time,
                   .density_weight = parameters.grid_weight_density,
                   .temperature_weight = parameters.grid_weight_temperature,
                   .energy_weight = parameters.grid_weight_energy,
                   .opacity_weight = parameters.grid_weight_opacity,
                   .nabla_ad_weight = parameters.grid_weight_nabla_ad,
                   .velocity_weight = parameters.grid_weight_velocity},
          .base = {.luminosity = parameters.luminosity},
          .total_mass = parameters.mass,
          .typical_speed = star.sound_speed,
          .typical_flux = surface_flux(parameters),
          .scale_height = star.scale_height,
          .cell_widening = parameters.cell_widening,
          .line_opacity = parameters.line_opacity,
          .backwarming = parameters.blanketing * line_strength(blanket, parameters, star.gravity),
          .slow_mach = parameters.slow_mach,
          .open_base = parameters.open_base,
          .blanket = blanket,
          .stable_mixing = {.rate = parameters.stable_mixing,
                            .threshold = parameters.stable_mixing_threshold,
                            .onset = parameters.stable_mixing_onset},
          .inlet_drag = parameters.inlet_drag,
          .small_eddies = {.length = parameters.small_eddy_length,
                           .cap = parameters.small_eddy_cap,
                           .saturation = parameters.small_eddy_saturation,
                           .viscosity = parameters.small_eddy_viscosity,
                           .pressure = parameters.small_eddy_pressure,
                           .inertia = parameters.small_eddy_inertia,
                           .seeding = parameters.small_eddy_seeding},
          .entrainment = parameters.entrainment,
          .strain_viscosity = parameters.strain_viscosity,
          .conduction_mach = parameters.conduction_mach,
          .cross_radiation = parameters.cross_radiation};
}

}  // namespace twocol
