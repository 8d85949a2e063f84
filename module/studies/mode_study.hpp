// A star's linear modes, and how far they can be trusted.
#pragma once

#include "analysis/results.hpp"
#include "coupling/coupled_envelope.hpp"

namespace twocol {

/// The `count` slowest modes on the star's faces, the errors of their growth from another grid, and
/// any growing oscillation of the convection itself. An error that cannot be found is NaN.
/// Throws ConvergenceError or Stopped.
Results study_modes(const CoupledEnvelope& star, int count, const Observer& observer);

}  // namespace twocol
