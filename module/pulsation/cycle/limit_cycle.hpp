// Solves for the periodic orbit of a pulsating star directly.
#pragma once

#include "pulsation/pulsation.hpp"

namespace twocol {

/// With fewer steps a period, amplitudes are off by 5 % or more.
inline constexpr int enough_steps = 150;
/// A smaller gain of energy in a period is lost in the noise of the search.
inline constexpr double least_measured_growth = 1e-3;

struct FoundCycle {
  Pulsation run;  // one period, from the greatest radius
  Outcome outcome;
};

/// Takes a stationary envelope to the end of that period of its limit cycle in this mode.
/// `neighbour` may be null, and is ignored if it is unlike the star or leads to no cycle.
/// Throws NoCycleError, Stopped, or ConvergenceError if none is found.
FoundCycle find_cycle(Envelope& envelope, int mode, const Orbit* neighbour,
                      const Observer& observer);

}  // namespace twocol
