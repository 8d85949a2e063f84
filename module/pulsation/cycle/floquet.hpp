// The multipliers of a star's cycle, and which of its modes each belongs to.
#pragma once

#include "numerics/periodic_orbit.hpp"
#include "pulsation/cycle/pulsator.hpp"

namespace twocol {

/// What those near the unit circle need.
[[nodiscard]] double multiplier_accuracy(const Pulsator& star);

/// Puts them into the orbit, largest first. `response` and `last` are of the star's last lap.
void find_stability(const Pulsator& star, LapResponse& response, const OrbitProgress& last,
                    bool is_threshold, Orbit& orbit);

}  // namespace twocol
