// The stationary state of a star that differs very little from one that is solved.
#pragma once

#include "solver/envelope.hpp"

namespace twocol {

/// On the same points, and with the base at the same share of the radius, so that differences are
/// derivatives. Throws ConvergenceError.
[[nodiscard]] Model nearby_rest(const Envelope& stationary, const Parameters& star,
                                const Microphysics& matter);

}  // namespace twocol
