// The cycles of stars that differ very little from one whose cycle is known, to first order.
#pragma once

#include <span>

#include "numerics/lap_response.hpp"
#include "pulsation/cycle/pulsator.hpp"

namespace twocol {

struct NearbyCycle {
  Tape tape;
  double growth = 0;  // its change, of the amplitude in a period
};

/// One for each of these stars at rest, with the amplitude of the lap that `response` belongs to.
/// Then one of the star itself, with an amplitude that is larger by the share `swell`.
/// Throws ConvergenceError.
[[nodiscard]] std::vector<NearbyCycle> nearby_cycles(Pulsator& star, LapResponse& response,
                                                     std::span<const Model> rests, double swell);

}  // namespace twocol
