// The time formula damps a pulsation a little. That matters where the growth itself is slow, as in
// a delta Scuti star.
#pragma once

#include "pulsation/linear_modes.hpp"
#include "solver/time/tape.hpp"

namespace twocol {

inline constexpr double slow_growth = 2.5e-4;  // of the amplitude, in a period

/// The share of its amplitude that this mode gains or loses in a period, or would if the star were
/// not close to an edge of the strip.
[[nodiscard]] double growth_scale(const Parameters& star, const Model& rest, int mode,
                                  const LinearMode& linear);

/// The star's time centring, or one nearer to the trapezoidal rule if that would damp too much.
[[nodiscard]] double gentle_centring(const Parameters& star, double scale);

/// The share of its amplitude that a pure oscillation loses in the tape's steps, as far as a search
/// should make up for it. In a brisk star a loss of under a tenth of the linear `growth` stays, so
/// that the cycle is the one that a run reaches.
[[nodiscard]] double loss_to_make_up(const Tape& tape, double growth, double scale);

}  // namespace twocol
