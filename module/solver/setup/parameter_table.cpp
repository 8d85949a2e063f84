#include "solver/setup/parameter_table.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "numerics/error.hpp"
#include "numerics/spelling.hpp"

namespace twocol {
namespace {

using constants::solar_luminosity;
using constants::solar_mass;
using P = Parameters;
using enum Topic;

constexpr ParameterRange strictly(double low, double high) { return {low, high, true}; }

// clang-format off
constexpr auto table = std::to_array<ParameterRow>({
    {"mass", &P::mass, of_star, {0.01 * solar_mass, 1000 * solar_mass},
     "Mass of the whole star", {"g", "Msun", solar_mass}},
    {"luminosity", &P::luminosity, of_star, {1e-5 * solar_luminosity, 1e8 * solar_luminosity},
     "Luminosity entering the base of the envelope", {"erg s-1", "Lsun", solar_luminosity}},
    {"teff", &P::teff, of_star, {1000, 200000},
     "Effective temperature", {"K", "K"}},
    {"x", &P::x, of_star, {0, 1},
     "Mass fraction of hydrogen"},
    {"z", &P::z, of_star, {0, 1},
     "Mass fraction of metals"},

    {"cell_size", &P::cell_size, of_physics, {0.01, 10000},
     "Horizontal size D of a convective cell, in photospheric pressure scale heights"},
    {"cells", &P::cells, of_physics, {0, 1e15},
     "Number N of convective cells on the sphere; 0 takes it from the cell size"},
    {"updraft_fraction", &P::updraft_fraction, of_physics, strictly(0, 1),
     "Share cf1 of the sphere that the rising column covers"},
    {"lambda", &P::lambda, of_physics, {0, 0.5},
     "Centring of horizontal advection: 0 is donor cell, 0.5 is centred"},
    {"paper_advection", &P::paper_advection, of_physics, {0, 1},
     "Advect horizontal momentum as printed in the paper, which makes energy; the base stays fixed"},
    {"eddington_factor", &P::eddington_factor, of_physics, {0.1, 1},
     "Ratio K/J of the radiation moments"},

    {"viscosity_linear", &P::viscosity_linear, of_physics, {0, 10},
     "Linear artificial viscosity of the radial flow, q_lin"},
    {"viscosity_quadratic", &P::viscosity_quadratic, of_physics, {0, 10},
     "Quadratic artificial viscosity of the radial flow, q_quad"},
    {"viscosity_shear", &P::viscosity_shear, of_physics, {0, 10},
     "Viscosity of the shear between the columns, q_shear"},
    {"viscosity_horizontal", &P::viscosity_horizontal, of_physics, {0, 10},
     "Linear artificial viscosity of the horizontal flow, q_theta,lin"},
    {"viscosity_horizontal_shear", &P::viscosity_horizontal_shear, of_physics, {0, 10},
     "Viscosity of the radial shear in the horizontal flow, q_theta,shear"},

    {"base_fraction", &P::base_fraction, of_physics, strictly(0, 1),
     "Radius of the base over that of the photosphere"},
    {"base_temperature", &P::base_temperature, of_physics, {1e4, 1e8},
     "The base is placed higher if it would otherwise be hotter than this", {"K", "K"}},
    {"outer_pressure_fraction", &P::outer_pressure_fraction, of_method, strictly(0, 1),
     "Pressure outside the envelope over the gas pressure of the photosphere"},
    {"match_teff", &P::match_teff, of_method, {0, 1},
     "Adjust the envelope's mass so that the relaxed star has its Teff; false keeps the base fixed"},

    {"points", &P::points, of_method, {50, 20000},
     "Number of radial grid points"},
    {"grid_rigidity", &P::grid_rigidity, of_method, {0.1, 100},
     "Smoothing alpha of the grid: neighbouring cells differ by at most (alpha + 1)/alpha"},
    {"grid_delay", &P::grid_delay, of_method, {0, 1000},
     "Time tau in which the grid adapts, in units of sqrt(R^3/GM)"},
    {"grid_lagrangian_temperature", &P::grid_lagrangian_temperature, of_method, {1e4, 1e9},
     "While the envelope moves, grid points hotter than this follow the mean mass flow", {"K", "K"}},
    {"grid_weight_density", &P::grid_weight_density, of_method, {0, 1000},
     "How strongly steps in ln(density) attract grid points"},
    {"grid_weight_temperature", &P::grid_weight_temperature, of_method, {0, 1000},
     "The same for ln(temperature)"},
    {"grid_weight_energy", &P::grid_weight_energy, of_method, {0, 1000},
     "The same for ln(internal energy)"},
    {"grid_weight_opacity", &P::grid_weight_opacity, of_method, {0, 1000},
     "The same for ln(opacity)"},
    {"grid_weight_nabla_ad", &P::grid_weight_nabla_ad, of_method, {0, 1000},
     "The same for the adiabatic gradient"},
    {"grid_weight_velocity", &P::grid_weight_velocity, of_method, {0, 1000},
     "The same for the logarithm of the convective speed, which resolves the end of the overshoot"},

    {"profile_delay", &P::profile_delay, of_method, {1e-3, 1e6},
     "Least time in which profile coupling draws the mean to the host's, in units of sqrt(R^3/GM)"},

    {"time_centring", &P::time_centring, of_method, {0.5, 1},
     "Weight of the new time level when advancing: 0.5 is the trapezoidal rule, 1 is BDF2"},
    {"tolerance", &P::tolerance, of_method, {1e-14, 1e-2},
     "Largest relative Newton correction of a converged state; a cycle's search sets its own"},
    {"step_tolerance", &P::step_tolerance, of_method, {1e-8, 10},
     "Relative distance from its linear extrapolation at which a time step should end"},
    {"steps_per_period", &P::steps_per_period, of_method, {20, 1e5},
     "Least number of time steps in a period of a pulsation run"},
    {"max_steps", &P::max_steps, of_method, {1, 1e9},
     "Most time steps in one call; the search for a cycle may take 30 times as many"},

    // New parameters come last, so that the others keep their indices.
    {"cell_size_slope", &P::cell_size_slope, of_physics, {-1, 1},
     "The cell size is multiplied by the Sun's surface gravity over the star's, to this power"},
    {"cell_widening", &P::cell_widening, of_physics, {0, 1000},
     "The cells widen with the local pressure scale height, as D^2 = D_0^2 + (this H_p)^2"},
    {"eddy_viscosity", &P::eddy_viscosity, of_physics, {0, 100},
     "Viscosity of the convective eddies, in units of H_p times the columns' relative speed"},
    {"eddy_conduction", &P::eddy_conduction, of_physics, {0, 100},
     "Their diffusion of heat along each column, in the same units"},
    {"shock_viscosity", &P::shock_viscosity, of_physics, {0, 100},
     "Length of a viscosity that acts under compression only, in photospheric scale heights"},
    {"slip_viscosity", &P::slip_viscosity, of_physics, {0, 100},
     "Viscosity of the columns' relative motion, in photospheric scale heights times sound speed"},
    {"blanketing", &P::blanketing, of_physics, {0, 10},
     "Warming by metal lines: in the Sun, T^4 goes as tau + 2/3 + this"},
    {"line_opacity", &P::line_opacity, of_physics, {0, 1000},
     "Added to the Planck mean, for the spectral lines that keep a thin atmosphere warm", {"cm2 g-1", "cm2 g-1"}},
    {"slow_mach", &P::slow_mach, of_physics, {0, 1},
     "Convection slower than this Mach number is advected in a form that keeps an adiabat exactly"},
    {"open_base", &P::open_base, of_physics, {0, 1},
     "Let convection cross the base, which may then lie inside a convection zone"},
    {"choose_base", &P::choose_base, of_physics, {0, 1},
     "Raise an open base into a deep convection zone or above a core; placing the base ends this"},
    {"wave_viscosity", &P::wave_viscosity, of_physics, {0, 100},
     "Dynamic viscosity of the mean flow, in photospheric density, scale height and sound speed"},
    {"refine_modes", &P::refine_modes, of_physics, {0, 1},
     "Find linear modes on a finer grid of their own, which resolves the zones of helium"},
    {"blanketing_metal_power", &P::blanketing_metal_power, of_physics, {0, 2},
     "The blanketing goes as Z / 0.015 to this power"},
    {"blanketing_gravity_power", &P::blanketing_gravity_power, of_physics, {-1, 1},
     "The blanketing goes as the surface gravity over the Sun's to this power"},
    {"blanketing_teff_power", &P::blanketing_teff_power, of_physics, {0, 10},
     "The blanketing goes as 5772 K / Teff to this power"},
    {"blanketing_least_teff", &P::blanketing_least_teff, of_physics, {1000, 200000},
     "Cooler stars have the blanketing of this Teff", {"K", "K"}},
    {"stable_mixing", &P::stable_mixing, of_physics, {0, 100},
     "Rate at which slow columns mix in stable layers, in units of stability times sqrt(P/rho)/H_p"},
    {"stable_mixing_threshold", &P::stable_mixing_threshold, of_physics, {0, 1},
     "The stability 1 - nabla/nabla_ad at which that mixing starts"},
    {"stable_mixing_onset", &P::stable_mixing_onset, of_physics, {1e-4, 10},
     "The further stability over which its start is rounded"},
    {"inlet_drag", &P::inlet_drag, of_physics, {0, 1000},
     "Pressure that turns wide cells around below an open base, in units of rho (u1 - u2)^2"},
    {"cross_radiation", &P::cross_radiation, of_physics, {0.01, 100},
     "Factor on the radiative exchange between the columns"},
    {"small_eddy_length", &P::small_eddy_length, of_physics, {0, 10},
     "Length of the eddies inside each column, in pressure scale heights; 0 is none"},
    {"small_eddy_cap", &P::small_eddy_cap, of_physics, {0, 10},
     "That length stays below its value at the photosphere, over this"},
    {"small_eddy_saturation", &P::small_eddy_saturation, of_physics, {0, 100},
     "Their pressure stays below that of gas and radiation, over this"},
    {"small_eddy_viscosity", &P::small_eddy_viscosity, of_physics, {0, 100},
     "Their viscosity on the mean flow, in units of their length times their speed"},
    {"small_eddy_pressure", &P::small_eddy_pressure, of_physics, {0, 100},
     "Their pressure, in units of the density times their speed squared"},
    {"small_eddy_inertia", &P::small_eddy_inertia, of_physics, {0, 100},
     "Factor on the time that their energy takes to follow the gradient"},
    {"small_eddy_seeding", &P::small_eddy_seeding, of_physics, {0, 100},
     "Acceleration with which they start the columns, in units of their speed squared over H_p"},
    {"entrainment", &P::entrainment, of_physics, {0, 1000},
     "Exchange of momentum between the columns, per four scale heights that they slip"},
    {"strain_viscosity", &P::strain_viscosity, of_physics, {0, 100},
     "Viscosity that a pulsation's own strain stirs up, in units of H_p squared times that strain"},
    {"conduction_mach", &P::conduction_mach, of_physics, {0, 1},
     "Mach number of convection below which eddy_conduction fades, and leaves the flux to the columns"},
    {"mist_bands", &P::mist_bands, of_physics, {0, 1},
     "Take V and I from MIST's atmospheres, like the other built-in bands, and not from Lejeune's"},
    {"seam_temperature", &P::seam_temperature, of_method, {0, 1e7},
     "Temperature at which a whole star's interior meets the envelope; 0 lets twocol choose", {"K", "K"}},
});
// clang-format on

bool contains(const ParameterRange& range, double value) {
  return range.excludes_ends ? range.low < value && value < range.high
                             : range.low <= value && value <= range.high;
}

std::string with_units(double value, const ParameterUnits& units) {
  if (units.command_in_cgs != 1) {
    return fmt::format("{:g} {} ({:.4g} {})", value / units.command_in_cgs, units.command, value,
                       units.cgs);
  }
  if (std::string_view(units.cgs) == "1") return fmt::format("{:.12g}", value);
  return fmt::format("{:.12g} {}", value, units.cgs);
}

void check(const ParameterRow& row, double value) {
  if (!std::isfinite(value)) {
    throw InputError(fmt::format("{} must be a finite number, not {}", row.name,
                                 std::isnan(value) ? "NaN" : "infinity"));
  }
  if (row.is_boolean() && value != 0 && value != 1) {
    throw InputError(fmt::format("{} must be true (1) or false (0), not {}", row.name, value));
  }
  if (row.is_integer() && value != std::floor(value)) {
    throw InputError(fmt::format("{} must be a whole number, not {}", row.name, value));
  }
  if (contains(row.range, value)) return;

  const double factor = row.units.command_in_cgs;
  const bool looks_solar = contains({row.range.low / factor, row.range.high / factor}, value);
  throw InputError(
      fmt::format("{} must lie {}between {} and {}, not at {}{}", row.name,
                  row.range.excludes_ends ? "strictly " : "", with_units(row.range.low, row.units),
                  with_units(row.range.high, row.units), with_units(value, row.units),
                  factor != 1 && looks_solar ? "; the library takes cgs, not solar units" : ""));
}

}  // namespace

double ParameterRow::value_in(const Parameters& parameters) const {
  return std::visit([&](auto field) { return static_cast<double>(parameters.*field); }, member);
}

std::span<const ParameterRow> parameter_table() { return table; }

const ParameterRow& find_parameter(std::string_view name) {
  for (const ParameterRow& row : table) {
    if (name == row.name) return row;
  }
  throw InputError(fmt::format("unknown parameter '{}'{}", name, did_you_mean(name, table)));
}

double get_parameter(const Parameters& parameters, std::string_view name) {
  return find_parameter(name).value_in(parameters);
}

void set_parameter(Parameters& parameters, std::string_view name, double value) {
  const ParameterRow& row = find_parameter(name);
  check(row, value);
  std::visit([&]<class T>(T Parameters::*field) { parameters.*field = static_cast<T>(value); },
             row.member);
  if (name == "cell_size") parameters.cells = 0;
  if (name == "base_fraction" || name == "base_temperature") parameters.choose_base = false;
}

void validate(const Parameters& parameters) {
  for (const ParameterRow& row : table) check(row, row.value_in(parameters));

  constexpr double rounding = 1e-12;
  if (parameters.x + parameters.z > 1 + rounding) {
    throw InputError(
        fmt::format("X + Z must not exceed 1, but x = {} and z = {}", parameters.x, parameters.z));
  }
  if (parameters.cells > 0 && parameters.cells < 1) {
    throw InputError(
        fmt::format("cells must be at least 1, or 0 to use cell_size, not {}", parameters.cells));
  }
}

}  // namespace twocol
