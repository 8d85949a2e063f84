// Modes are driven in the ionisation zones of helium, which the grid of a relaxation hardly sees.
#pragma once

#include "solver/envelope.hpp"

namespace twocol {

/// The same stationary star, with the grid's weights raised to resolve those zones as far as a
/// solution is found. Throws Stopped.
[[nodiscard]] Envelope on_mode_grid(const Envelope& envelope, const Observer& observer);

}  // namespace twocol
