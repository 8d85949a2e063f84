// Solves for the periodic orbit of a pulsating star directly.
#pragma once

#include "pulsation/pulsation.hpp"

namespace twocol {

struct FoundCycle {
  Pulsation run;  // one period, from the greatest radius
  Outcome outcome;
};

/// Takes a stationary envelope to the end of that period of its limit cycle in this mode.
/// `neighbour` may be null. Throws NoCycleError, Stopped, or ConvergenceError if none is found.
FoundCycle find_cycle(Envelope& envelope, int mode, const Orbit* neighbour,
                      const Observer& observer);

}  // namespace twocol
