// Follows an envelope accurately in time.
#pragma once

#include "solver/effort.hpp"
#include "solver/history.hpp"
#include "solver/model.hpp"

namespace twocol {

/// A model on its way through time.
struct Trajectory {
  Model model;
  History history;       // empty until the first step
  double time = 0;       // s
  double next_step = 0;  // s; zero until the first step
};

/// Advances by `duration` in steps of its own choice. Throws ConvergenceError or Stopped, and
/// leaves the last good state in `trajectory`.
void evolve(Effort& effort, const Parameters& parameters, Trajectory& trajectory, double duration);

}  // namespace twocol
