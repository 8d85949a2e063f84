// Moves a state to a new grid that nearly satisfies the grid equation.
#pragma once

#include <vector>

#include "scheme/problem.hpp"
#include "scheme/state.hpp"

namespace twocol {

/// The radii that the stationary grid equation would give to `points` faces in this structure.
std::vector<double> adapted_radii(const Problem& problem, const State& state, int points);

/// Interpolates every unknown. This makes a starting guess: it does not conserve mass or energy.
State interpolate(const Coefficients& constants, const State& state,
                  const std::vector<double>& radii);

State regrid(const Problem& problem, const State& state, int points);

}  // namespace twocol
