// An implicit step that is longer than a disturbance's growth time reverses it, and so damps what
// should grow. The Jacobian's determinant then has the other sign than for a short step.
#pragma once

#include "solver/newton/newton.hpp"

namespace twocol {

/// The sign of the determinant for a backward Euler step of 1 / rate; zero if it is singular.
inline int orientation_at(Newton& newton, const Problem& problem, const State& state, double rate) {
  return newton.factorise_euler(problem, rate, state) ? newton.solver().determinant_sign() : 0;
}

/// Whether the step just solved was too long, given the orientation of short ones.
inline bool hides_growth(const Newton& newton, int orientation) {
  return newton.solver().determinant_sign() == -orientation;
}

}  // namespace twocol
