// Follows an envelope in time, with ever longer steps, until it has come to rest.
#pragma once

#include "solver/effort.hpp"
#include "solver/star.hpp"

namespace twocol {

struct SettlingSettings {
  double first_step = 1e-2;  // in dynamical times
  /// Unstable layers are stirred by this fraction of gravity, in the proper sense of rotation.
  /// That breaks the symmetry between the columns, so convection cannot fail to start.
  double stirring = 1e-3;
  int max_steps = 600;
};

/// The path is not accurate in time; only its end matters. `state` is always the last good one.
/// Throws ConvergenceError.
void settle(Effort& effort, Problem problem, const Star& star, State& state,
            const SettlingSettings& settings);

/// The last face below which the grid should follow the gas while the envelope moves.
int lagrangian_faces(const State& state, double temperature);

}  // namespace twocol
