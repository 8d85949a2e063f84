// A star's linear modes, and how far they can be trusted.
#pragma once

#include "analysis/results.hpp"
#include "coupling/coupled_envelope.hpp"

namespace twocol {

/// The `count` slowest modes on the star's faces, the errors of their growth from another grid, and
/// any growing oscillation of the convection itself. An error that cannot be found is NaN.
/// Throws ConvergenceError or Stopped.
Results study_modes(const CoupledEnvelope& star, int count, const Observer& observer);

/// For a mode that decays on the star's own grid. Near an edge of the strip that grid's error can
/// decide, so this throws ConvergenceError if the mode grows with refine_modes. Throws Stopped.
void confirm_decay(const Envelope& star, int mode, const Observer& observer);

}  // namespace twocol
