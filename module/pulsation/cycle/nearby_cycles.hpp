// The cycles of stars that differ very little from one whose cycle is known, to first order.
#pragma once

#include <span>

#include "numerics/lap_response.hpp"
#include "pulsation/cycle/pulsator.hpp"

namespace twocol {

struct NearbyCycle {
  Pulsation run;
  double growth = 0;  // its change, of the amplitude in a period
};

/// One for each of these stars at rest, with the amplitude of the lap that `response` belongs to.
/// Then one of the star itself, with an amplitude that is larger by the share `swell`.
/// Throws ConvergenceError.
[[nodiscard]] std::vector<NearbyCycle> nearby_cycles(Pulsator& star, LapResponse& response,
                                                     std::span<const Model> rests, double swell);

/// A star at rest, one of whose parameters is larger by the share `varied_share`.
struct VariedRest {
  std::string parameter;
  Model model;
};
inline constexpr double varied_share = 2e-4;

/// Of the cycle `run` that `response` belongs to, with the amplitude free to follow.
/// Throws ConvergenceError.
[[nodiscard]] OrbitSlopes cycle_slopes(Pulsator& star, LapResponse& response, const Pulsation& run,
                                       std::span<const VariedRest> varied);

}  // namespace twocol
