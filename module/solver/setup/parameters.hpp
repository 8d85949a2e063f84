// Everything that a user can set, in cgs. parameter_table.hpp gives names, ranges and meanings.
#pragma once

#include "physics/constants.hpp"

namespace twocol {

struct Parameters {
  // The star. The defaults are the Cepheid of Stökl (2008).
  double mass = 4.75 * constants::solar_mass;
  double luminosity = 1000 * constants::solar_luminosity;
  double teff = 5400;
  double x = 0.70;
  double z = 0.02;

  // The convection.
  double cell_size = 20;       // D / H_p0
  double cell_size_slope = 0;  // D / H_p0 goes as (solar gravity / g) to this power
  double cells = 0;            // N; zero takes it from cell_size
  double updraft_fraction = 0.8;
  double lambda = 0;
  bool paper_advection = false;
  double eddington_factor = 1.0 / 3;
  double cell_widening = 0;  // beta in D^2 = D_0^2 + (beta H_p)^2
  double line_opacity = 0;   // added to the Planck mean
  double blanketing = 0;     // added to the Hopf constant, in the Sun
  double slow_mach = 0;      // slower convection is carried in the form of slow_flow.hpp

  // The constants of closures that are off by default. coefficients.hpp explains them.
  double blanketing_metal_power = 0.5;
  double blanketing_gravity_power = 0.25;
  double blanketing_teff_power = 3;
  double blanketing_least_teff = 4000;
  double stable_mixing = 0.4;
  double stable_mixing_threshold = 0.02;
  double stable_mixing_onset = 0.1;
  double inlet_drag = 8;
  double cross_radiation = 1;

  // Small eddies inside the columns, and entrainment between them.
  double small_eddy_length = 0;
  double small_eddy_cap = 0;
  double small_eddy_saturation = 0;
  double small_eddy_viscosity = 0;
  double small_eddy_pressure = 0;
  double small_eddy_inertia = 1;
  double small_eddy_seeding = 0;
  double entrainment = 0;
  double strain_viscosity = 0;
  double conduction_mach = 0;

  // Artificial viscosity: q_lin, q_quad, q_shear, q_theta,lin and q_theta,shear.
  double viscosity_linear = 1e-3;
  double viscosity_quadratic = 1e-3;
  double viscosity_shear = 0;
  double viscosity_horizontal = 0;
  double viscosity_horizontal_shear = 1e-4;

  // Viscosity with physical lengths.
  double eddy_viscosity = 0;
  double eddy_conduction = 0;
  double shock_viscosity = 0;
  double slip_viscosity = 0;
  double wave_viscosity = 0;

  // The extent of the envelope.
  double base_fraction = 0.1;             // base radius over photospheric radius
  double base_temperature = 4e6;          // the base lies higher if it would be hotter than this
  double outer_pressure_fraction = 0.01;  // outside pressure over photospheric gas pressure
  bool open_base = false;                 // convection may cross it
  bool choose_base = false;               // it may also lie higher, inside a deep convection zone
  bool match_teff = true;                 // relax() adjusts the envelope's mass to keep teff

  double seam_temperature = 0;  // where an interior is joined to it; zero lets twocol choose

  // The adaptive grid.
  int points = 500;
  double grid_rigidity = 2;                  // alpha of Dorfi & Drury (1987)
  double grid_delay = 0.003;                 // their tau, in units of sqrt(R^3 / GM)
  double grid_lagrangian_temperature = 5e4;  // in time, hotter faces follow the gas
  double grid_weight_density = 1;
  double grid_weight_temperature = 1;
  double grid_weight_energy = 1;
  double grid_weight_opacity = 0.3;
  double grid_weight_nabla_ad = 0;
  double grid_weight_velocity = 1;
  bool refine_modes = false;  // linear modes get a finer grid of their own
  bool mist_bands = false;

  double profile_delay = 0.1;  // least time to draw the mean to a host's, in sqrt(R^3 / GM)

  // The solver.
  double time_centring = 1;     // weight of the new time level in advance()
  double tolerance = 1e-7;      // largest relative Newton correction of a converged state
  double step_tolerance = 0.1;  // how far a time step may end from its linear extrapolation
  int steps_per_period = 600;   // at least, in pulsate()
  int max_steps = 20000;        // time steps in one call

  friend bool operator==(const Parameters&, const Parameters&) = default;

  /// With the paper's advection a star emits more than it receives, so it has no Teff to keep.
  [[nodiscard]] bool keeps_teff() const { return match_teff && !paper_advection; }
  [[nodiscard]] bool chooses_base() const { return choose_base && open_base; }
  /// Whether the equations need the derivatives of nabla_ad, which are dear in a host's gas.
  [[nodiscard]] bool needs_nabla_ad_slopes() const {
    return grid_weight_nabla_ad > 0 || small_eddy_length > 0;
  }
};

}  // namespace twocol
