// The built-in formula for the Rosseland mean. Each term has the shape of one physical process,
// and tools/calibrations/calibrate_opacity.cpp fits the coefficients to tables. See
// docs/opacity.md.
//
// Logarithms are in base 10, and u = log R + 4 is near zero inside a Cepheid. A `level` is the
// logarithm of a term, in cm^2/g, where its variables vanish.
#pragma once

#include "physics/microphysics.hpp"

namespace twocol::opacity_law {

/// A metal that stands for all those of similar ionisation energy.
struct Donor {
  double log_abundance;  // atoms per nucleon, over Z
  double energy;         // eV
};

/// A product of powers of temperature, R and one abundance.
struct PowerLaw {
  double level, temperature_power, r_power, abundance_power;
};

struct HydrogenAnion {
  double level, temperature_power, temperature_curvature, electron_power;
};

/// A plateau below the temperature at which molecules break up.
struct Molecules {
  double level, z_power, edge, edge_drift, edge_width;
};

/// The absorption of one stage of ionisation: a Gaussian in log T that moves and widens with u.
struct Ridge {
  double level, r_power, r_curvature, centre, drift, log_width, widening, abundance_power;
};

/// The power of the mean that joins scattering to absorption, in cool and in hot gas.
struct Mixing {
  double cool, hot;
};

struct Coefficients {
  Donor iron_like, sodium_like;
  PowerLaw rayleigh, neutral_metals;
  HydrogenAnion hydrogen_anion;
  Molecules molecules;
  Ridge balmer, lyman, helium_ii, helium_edge;
  Ridge metal_lines, iron_bump, iron_shoulder, deep_bump, inner_shells;
  PowerLaw kramers;
  Mixing mixing;
};

/// log kappa. Safe for log T from 3 to 8.5, log R from -9 to 2, and X and Z from 0 to 1.
double log_opacity(const Coefficients& coefficients, Composition composition,
                   double log_temperature, double log_r);

/// The range in which the formula is held to the tables.
bool covers(Composition composition, double log_temperature, double log_r);

}  // namespace twocol::opacity_law
