// Radial modes of the full equations, linearised about a stationary state: (K + sigma M) x = 0.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include "solver/setup/model.hpp"

namespace twocol {

inline constexpr int most_modes = 10;

struct LinearMode {
  std::complex<double> sigma;  // the mode goes as exp(sigma t); s^-1
  double adiabatic_period = 0;
  double base_shift = 0;  // as in AdiabaticMode
  /// How closely the gas moves as in the adiabatic mode of this order, from 0 to 1. The columns'
  /// own oscillations, thermal modes and those of the grid hardly move the mean gas so.
  double likeness = 0;

  /// Real and imaginary parts of the change of the state, as in solver/newton/correction.hpp.
  std::array<BlockVector, 2> change;
  /// Of the gas at each face, in cm. At the surface it is the radius there.
  std::vector<std::complex<double>> displacement;

  [[nodiscard]] double period() const { return 2 * constants::pi / sigma.imag(); }
  /// The relative gain of kinetic energy in a period.
  [[nodiscard]] double growth() const { return 2 * sigma.real() * period(); }
};

/// The acoustic modes of order `first` to `last`, where 0 is the fundamental.
/// Throws ConvergenceError if one cannot be told from the envelope's other modes.
std::vector<LinearMode> linear_modes(const Parameters& parameters, const Model& model, int first,
                                     int last);

}  // namespace twocol
