// Sets a star swinging in one mode, with about the amplitude that its cycle may have.
#pragma once

#include "pulsation/cycle/period_map.hpp"
#include "pulsation/linear_modes.hpp"

namespace twocol {

/// The star's parameters, with at most so many steps a period and at least this tolerance.
[[nodiscard]] Parameters rougher(Parameters star, int steps, double tolerance);

/// Takes a model at rest to its greatest radius. A kick would ring the other modes, so the
/// amplitude is pumped up gently. Throws ConvergenceError or Stopped.
void pump_up(PeriodMap& map, const Parameters& star, const LinearMode& linear, int mode,
             Trajectory& now);

}  // namespace twocol
