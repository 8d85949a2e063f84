// A base that twocol has chosen inside a convection zone suits the adiabat, but not the modes.
#pragma once

#include "solver/envelope.hpp"

namespace twocol {

[[nodiscard]] bool has_chosen_shallow_base(const Envelope& envelope);

/// The same star, relaxed down to the place that its parameters give.
/// Throws InputError if it has no such envelope, or Stopped.
[[nodiscard]] Envelope on_deep_base(Envelope envelope, const Observer& observer);

}  // namespace twocol
