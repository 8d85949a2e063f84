// The constants of the discrete equations, in cgs.
#pragma once

#include "numerics/lanes.hpp"

namespace twocol {

/// What is prescribed at the innermost face.
struct Base {
  double radius = 0;
  double mass_above = 0;
  double velocity = 0;
  double luminosity = 0;
  bool moves_by_velocity = false;  // which of radius and velocity is given; the other follows
};

/// The five q of the paper's Table 2, and ours.
struct ViscosityCoefficients {
  double linear = 0;
  double quadratic = 0;
  double shear = 0;
  double horizontal = 0;
  double horizontal_shear = 0;
  double deep = 0;        // more linear viscosity for the Lagrangian cells, only while settling
  double eddy = 0;        // in units of H_p |u1 - u2|
  double conduction = 0;  // of heat, in the same units
  double shock = 0;       // a length, in units of H_p0
  double slip = 0;        // in units of H_p0 times the photospheric sound speed
  double wave = 0;        // dynamic, in units of the outer pressure times H_p0 over that speed
  double brake = 0;       // s^-1; slows the mean flow, only while settling
};

struct GridCoefficients {
  double rigidity = 0;
  double delay = 0;  // s
  double density_weight = 0;
  double temperature_weight = 0;
  double energy_weight = 0;
  double opacity_weight = 0;
  double nabla_ad_weight = 0;
  double velocity_weight = 0;
  int lagrangian_faces = 0;  // faces up to this one follow the mean mass flow
  double least_speed = 0.1;  // of the typical one; slower convection attracts no points
};

// A checkpoint that lacks a constant is read with the default given here, so these are the values
// of the releases that did not store them.

/// How the blanket of metal lines differs from the Sun's. Their wings grow as the root of the
/// abundance and of the pressure, which goes as the root of gravity. The dependence on Teff is
/// empirical, and is not carried beyond the coolest simulations.
struct BlanketCoefficients {
  double metal_power = 0.5;
  double gravity_power = 0.25;
  double teff_power = 3;     // of the Sun's Teff over the star's
  double least_teff = 4000;  // K
  double solar_metals = 0.015;
  double solar_teff = 5772;  // K
};

/// The exchange between the columns in stable layers. Stability is 1 - nabla / nabla_ad.
struct StableMixingCoefficients {
  double rate = 0.4;        // in units of sqrt(P / rho) / H_p, per unit of stability
  double threshold = 0.02;  // the stability at which it starts; above the grid's errors
  double onset = 0.1;       // the further stability over which its start is rounded
};

/// Eddies inside each column, which are smaller than it.
struct SmallEddyCoefficients {
  double length = 0;      // alpha, in units of H_p; zero is none
  double cap = 0;         // gamma: the length stays below alpha H_p0 / gamma
  double saturation = 0;  // s: their pressure stays below that of gas and radiation over s
  double viscosity = 0;   // of the mean flow, in units of their length times their speed
  double pressure = 0;    // in units of rho q^2
  double inertia = 0;     // of their energy; at zero it follows the gradient at once
  double seeding = 0;     // of the columns, in units of q^2 / H_p
};

struct Coefficients {
  double fraction[2] = {};  // of the sphere, by column
  double cells = 0;         // N
  double lambda = 0;
  bool paper_advection = false;
  double eddington_factor = 0;
  ViscosityCoefficients viscosity;
  GridCoefficients grid;

  Base base;
  double total_mass = 0;
  double outer_pressure = 0;

  // Photospheric values, against which switches and limiters judge what is negligible.
  double typical_speed = 0;
  double typical_flux = 0;
  double scale_height = 0;  // H_p0

  double cell_widening = 0;  // beta
  double line_opacity = 0;   // cm^2 g^-1
  double backwarming = 0;    // added to the Hopf constant, 2/3
  double slow_mach = 0;
  bool open_base = false;

  BlanketCoefficients blanket = {};  // from which the backwarming follows
  StableMixingCoefficients stable_mixing = {};
  double inlet_drag = 8;  // the pressure that turns wide cells around below the base, in rho u |u|

  SmallEddyCoefficients small_eddies = {};
  double entrainment = 0;  // of momentum between the columns, per four scale heights that they slip
  double strain_viscosity = 0;  // of the mean flow, in units of H_p^2 times its strain
  double conduction_mach = 0;   // below which the eddy conduction fades
  double cross_radiation = 1;   // times the paper's conductance between the columns

  /// Whether the equations are those of eddy_system.hpp.
  [[nodiscard]] bool is_turbulent() const {
    return small_eddies.length > 0 || entrainment > 0 || strain_viscosity > 0;
  }
};

/// F / (c E) at the surface: the mean cosine of the outgoing rays, which is 1/2 for f = 1/3 and 1
/// for a beam. A blanket of lines sends some of them back, so that T^4 ~ tau + 2/3 + backwarming.
TWOCOL_INLINE double escape_factor(const Coefficients& constants) {
  const double mean_cosine = (1 + 3 * constants.eddington_factor) / 4;
  return mean_cosine / (1 + 3 * mean_cosine * constants.backwarming);
}

}  // namespace twocol
