// Carries the limit cycle of one star over to a similar one.
#pragma once

#include "pulsation/pulsation.hpp"

namespace twocol {

/// Puts `model`, which is at rest, where the neighbour is at its greatest radius, relative to its
/// own rest. They must have the same number of points.
void borrow_orbit(Model& model, const Orbit& neighbour);

}  // namespace twocol
