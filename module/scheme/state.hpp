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

/// The solver differentiates by, and corrects, the logarithm of these first few.
inline constexpr int logarithmic_count = velocity;
}  // namespace unknown

using State = BlockVector;

/// The equations of a zone, in the order of its residuals.
inline constexpr std::array<const char*, block_size> equation_names = {
    "grid",
    "integrated mass",
    "mean continuity",
    "continuity contrast",
    "mean motion",
    "motion contrast",
    "horizontal motion",
    "updraft energy",
    "downdraft energy",
    "updraft radiation energy",
    "downdraft radiation energy",
    "updraft radiative flux",
    "downdraft radiative flux"};

/// Places of the quantities whose time derivative enters the equations.
namespace conserved {
inline constexpr int enclosed_volume = 0;
inline constexpr int mass_above = 1;
inline constexpr int concentration = 2;
inline constexpr int horizontal_momentum = 3;
inline constexpr int mass = 4;
inline constexpr int momentum = 6;
inline constexpr int energy = 8;
inline constexpr int radiation_energy = 10;
inline constexpr int flux_content = 12;
}  // namespace conserved

inline constexpr int conserved_count = 14;
using Conserved = std::array<double, conserved_count>;

/// Every implicit formula for a time derivative has the form dU/dt = rate (U - reference).
/// A rate of zero gives the stationary equations.
struct TimeDerivative {
  double rate = 0;  // s^-1
  std::vector<Conserved> reference;
};

}  // namespace twocol
