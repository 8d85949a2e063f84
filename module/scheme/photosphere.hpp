// Where the star becomes opaque.
#pragma once

#include "scheme/problem.hpp"
#include "scheme/state.hpp"

namespace twocol {

/// The Rosseland depth of the photosphere, where T = Teff in an Eddington atmosphere.
inline constexpr double photospheric_depth = 2.0 / 3;

/// The radius of Rosseland optical depth 2/3, averaged over the two columns.
double photosphere_radius(const Problem& problem, const State& state);

/// Its first-order response to a change of the state, given as in solver/newton/correction.hpp.
double photosphere_shift(const Problem& problem, const State& state, const BlockVector& change);

double effective_temperature(double luminosity, double radius);

}  // namespace twocol
