// The constants of the discrete equations, in cgs.
#pragma once

namespace twocol {

/// What is prescribed at the innermost face.
struct Base {
  double radius = 0;
  double mass_above = 0;
  double velocity = 0;
  double luminosity = 0;
  bool moves_by_velocity = false;  // which of radius and velocity is given; the other follows
};

/// The five q of the paper's Table 2, and one of ours.
struct ViscosityCoefficients {
  double linear = 0;
  double quadratic = 0;
  double shear = 0;
  double horizontal = 0;
  double horizontal_shear = 0;
  double deep = 0;  // more linear viscosity for the Lagrangian cells, only while settling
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
};

}  // namespace twocol
