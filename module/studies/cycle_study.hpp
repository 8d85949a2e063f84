// A star's limit cycle, or a decay that a finer grid confirms.
#pragma once

#include "pulsation/cycle/limit_cycle.hpp"

namespace twocol {

/// Leaves the star on its cycle. `neighbour` may be null. Throws NoCycleError, Stopped, or
/// ConvergenceError if none is found.
FoundCycle study_cycle(Envelope& star, int mode, const Orbit* neighbour, const Observer& observer);

}  // namespace twocol
