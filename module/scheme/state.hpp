// The unknowns. Zone i holds face i and the cell below it, and zones run outward. The cell of
// zone 0 has no thickness: its density and temperature are those at the base itself.
#pragma once

#include "numerics/block_matrix.hpp"

namespace twocol {

enum Column : int { up = 0, down = 1 };

/// Places in a zone's block. A quantity of the columns is at `name + column`. Luminosities, like
/// all extensive quantities of a column, are those it would have if it filled the sphere.
namespace unknown {
inline constexpr int density = 0;               // cell, g cm^-3
inline constexpr int temperature = 2;           // cell, K
inline constexpr int radiation = 4;             // cell, energy density 4 pi J / c, erg cm^-3
inline constexpr int velocity = 6;              // face, cm s^-1
inline constexpr int luminosity = 8;            // face, radiative, 16 pi^2 r^2 H, erg s^-1
inline constexpr int horizontal_velocity = 10;  // cell, from updraft to downdraft, cm s^-1
inline constexpr int radius = 11;               // face, cm
inline constexpr int mass_above = 12;           // face, g; keeps its digits near the surface
inline constexpr int eddy_speed = 13;  // face, of the small eddies, cm s^-1; 0 without them

/// The solver differentiates by, and corrects, the logarithm of these first few.
inline constexpr int logarithmic_count = velocity;
/// Without small eddies, a zone has only this many unknowns and equations.
inline constexpr int plain_count = eddy_speed;
}  // namespace unknown

using State = BlockVector;

/// Places of a zone's equations. At the base, `grid` prescribes the radius or the velocity,
/// `integrated_mass` the mass above, and `energy` the luminosity.
namespace equation {
inline constexpr int grid = 0;
inline constexpr int integrated_mass = 1;
inline constexpr int mean_continuity = 2;
inline constexpr int contrast_continuity = 3;
inline constexpr int mean_motion = 4;
inline constexpr int contrast_motion = 5;
inline constexpr int horizontal_motion = 6;
inline constexpr int energy = 7;
inline constexpr int radiation_energy = 9;
inline constexpr int radiation_flux = 11;
inline constexpr int eddy_energy = 13;
}  // namespace equation

/// Places of the quantities whose time derivative enters the equations.
namespace conserved {
inline constexpr int enclosed_volume = 0;
inline constexpr int mass_above = 1;
inline constexpr int concentration = 2;
inline constexpr int horizontal_momentum = 3;
inline constexpr int mass = 4;
inline constexpr int momentum = 6;
inline constexpr int cell_energy = 8;
inline constexpr int radiation_energy = 10;
inline constexpr int flux_content = 12;
inline constexpr int kinetic_energy = 14;
inline constexpr int horizontal_kinetic_energy = 16;
inline constexpr int eddy_speed = 17;
}  // namespace conserved

inline constexpr int conserved_count = 19;
using Conserved = std::array<double, conserved_count>;

/// Every implicit formula for a time derivative has the form dU/dt = rate (U - reference).
/// A rate of zero gives the stationary equations.
struct TimeDerivative {
  Conserved rate = {};  // s^-1; the same for all quantities, except in pseudo-time
  std::vector<Conserved> reference;

  // The reference is U of the last level, plus these times its last slope and derivative; in s.
  double slope_span = 0;
  double derivative_span = 0;
};

}  // namespace twocol
