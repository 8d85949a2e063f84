// A base that twocol has chosen inside a convection zone suits the adiabat, but not the modes.
#pragma once

#include "solver/envelope.hpp"

namespace twocol {

[[nodiscard]] bool has_chosen_shallow_base(const Envelope& envelope);

/// The same star, relaxed down to the place that its parameters give, or as near to it as a
/// solution is found. Throws InputError if that is too shallow for modes, or Stopped.
[[nodiscard]] Envelope on_deep_base(const Envelope& envelope, const Observer& observer);

}  // namespace twocol
