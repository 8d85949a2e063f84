// Follows a pulsation from one greatest radius to the next, in steps of its own choice.
#pragma once

#include <functional>

#include "pulsation/cycle/orbit_space.hpp"
#include "solver/time/evolution.hpp"

namespace twocol {

struct Swing {
  Parameters parameters;     // which set the steps
  double period = 0;         // expected, s
  double least_share = 0.6;  // of the period, before it may end
  /// At each time, a rate in s^-1 by which the mode's speed is driven up.
  std::function<double(double)> pumping = {};
  std::function<void(const TimeDerivative&)> after_step = {};
};

/// Takes the state alone, without its past, to the next cut. Returns the time that this took.
/// Throws ConvergenceError or Stopped.
double swing_to_cut(Effort& effort, const OrbitSpace& space, const Swing& swing, Trajectory& now);

}  // namespace twocol
