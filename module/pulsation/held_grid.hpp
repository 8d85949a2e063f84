// A stationary state whose deep faces keep their mass, as they do in a pulsation.
//
// A slow flow ends within one cell. On the adaptive grid that end hops between cells, and Newton's
// method may never settle. Modes do not need that grid: their deep faces follow the gas anyway.
#pragma once

#include <optional>

#include "solver/envelope.hpp"

namespace twocol {

[[nodiscard]] inline bool has_held_grid(const Envelope& envelope) {
  return envelope.stationary() && envelope.model().problem.constants.grid.lagrangian_faces > 0;
}

/// Lets `guess` come to rest on its own base and deep faces, with the envelope's mass that gives
/// the star its Teff. Empty if no stable state is found. Throws Stopped.
[[nodiscard]] std::optional<Envelope> on_held_grid(const Parameters& star, Model guess,
                                                   const Observer& observer);

/// The same from a stationary envelope, moved to the points and grid weights of `star`.
[[nodiscard]] std::optional<Envelope> on_other_held_grid(const Envelope& envelope,
                                                         const Parameters& star,
                                                         const Observer& observer);

}  // namespace twocol
