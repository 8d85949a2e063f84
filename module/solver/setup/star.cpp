#include "solver/setup/star.hpp"

#include "scheme/shells.hpp"

namespace twocol {
namespace {

constexpr double solar_gravity = constants::gravitation * constants::solar_mass /
                                 (constants::solar_radius * constants::solar_radius);

/// The blanket of metal lines, over the Sun's. Their wings grow as the root of the abundance and of
/// the pressure, which goes as the root of gravity. The dependence on Teff is empirical, and is not
/// carried beyond the coolest simulations.
double line_strength(const Parameters& parameters, double gravity) {
  return std::sqrt(parameters.z / 0.015 * std::sqrt(gravity / solar_gravity)) *
         std::pow(5772 / std::max(parameters.teff, 4000.0), 3);
}

double surface_flux(const Parameters& parameters) {
  return constants::stefan_boltzmann * std::pow(parameters.teff, 4);
}

}  // namespace

Star::Star(const Parameters& parameters) {
  constexpr double mean_metal_weight = 17;
  const double particles_per_amu = parameters.x / 1.008 +
                                   (1 - parameters.x - parameters.z) / 4.0026 +
                                   parameters.z / mean_metal_weight;
  radius = std::sqrt(parameters.luminosity / (4 * constants::pi * surface_flux(parameters)));
  gravity = constants::gravitation * parameters.mass / (radius * radius);
  scale_height = particles_per_amu * constants::boltzmann * parameters.teff /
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
          .backwarming = parameters.blanketing * line_strength(parameters, star.gravity),
          .slow_mach = parameters.slow_mach,
          .open_base = parameters.open_base};
}

}  // namespace twocol
