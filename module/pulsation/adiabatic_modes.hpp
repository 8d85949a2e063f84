// Adiabatic radial modes of the mean structure. They tell the full problem where to look.
#pragma once

#include <vector>

#include "scheme/assembler.hpp"

namespace twocol {

struct AdiabaticMode {
  double frequency = 0;              // angular, s^-1
  std::vector<double> displacement;  // by face; 0 at the base and 1 at the surface
  /// The share by which the period would be longer if the core yielded.
  double base_shift = 0;
};

/// The mass of the half cells on either side of each face, in g.
std::vector<double> face_masses(const State& state);

/// The slowest `count`, for the state last given to Assembler::evaluate().
/// Throws ConvergenceError if the envelope is dynamically unstable.
std::vector<AdiabaticMode> adiabatic_modes(const Assembler& terms, const Coefficients& constants,
                                           const State& state, int count);

}  // namespace twocol
