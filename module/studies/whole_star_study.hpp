// A whole star on a grid that is fine enough for its oscillations, and its radial modes.
#pragma once

#include "analysis/results.hpp"
#include "coupling/whole_star.hpp"

namespace twocol {

// Both throw InputError, ConvergenceError or Stopped.

WholeStar whole_star(const Envelope& envelope, const PointModel& interior,
                     const Observer& observer);

/// As study_modes(), with the results of the seam.
Results study_whole_modes(const Envelope& envelope, const PointModel& interior, int count,
                          const Observer& observer);

}  // namespace twocol
