// Lets an oscillator settle by itself. That needs no derivative, so it serves where the map is too
// rough for Newton's method, but only if the amplitude settles within some tens of laps.
#pragma once

#include "numerics/periodic_orbit.hpp"

namespace twocol {

/// From the end of the oscillator's last lap, until several laps agree within the search's loosest
/// tolerance. The slope is taken to be minus its growth scale. Throws ConvergenceError.
OrbitOutcome wait_for_orbit(Oscillator& oscillator, const OrbitSearch& search);

}  // namespace twocol
