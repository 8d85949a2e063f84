// Sets a star swinging in one mode, with about the amplitude that its cycle may have.
#pragma once

#include "pulsation/cycle/swing.hpp"
#include "pulsation/linear_modes.hpp"

namespace twocol {

/// Takes a model at rest to its greatest radius, and returns about the period. A kick would ring
/// the other modes, so the amplitude is pumped up gently, to this share of what is likely. Throws
/// ConvergenceError or Stopped.
double pump_up(Effort& effort, const OrbitSpace& space, const Parameters& star,
               const LinearMode& linear, double share, Trajectory& now);

}  // namespace twocol
