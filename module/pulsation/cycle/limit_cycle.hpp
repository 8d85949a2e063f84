// Solves for the periodic orbit of a pulsating star directly.
#pragma once

#include "pulsation/pulsation.hpp"

namespace twocol {

/// With fewer steps a period, amplitudes are off by 5 % or more.
inline constexpr int enough_steps = 150;

/// The star with one parameter larger by the share `varied_share` of nearby_cycles.hpp.
struct VariedStar {
  std::string parameter;
  Parameters star;
  Microphysics matter;
};

struct CycleRequest {
  int mode = 0;
  /// A first guess. It is ignored if it is unlike the star, or leads to no cycle.
  const Orbit* neighbour = nullptr;
  /// The unstable cycle that a kick must exceed, in a mode that decays while it is small.
  bool seeks_threshold = false;
  std::vector<VariedStar> varied = {};  // by which the cycle is differentiated
};

struct FoundCycle {
  Pulsation run;  // one period, from the greatest radius
  Outcome outcome;
};

/// Takes a stationary envelope to the end of that period of its limit cycle.
/// Throws NoCycleError, Stopped, or ConvergenceError if none is found.
FoundCycle find_cycle(Envelope& envelope, const CycleRequest& request, const Observer& observer);

}  // namespace twocol
