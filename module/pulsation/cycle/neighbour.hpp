// Carries the limit cycle of one star over to a similar one.
#pragma once

#include <array>
#include <string>

#include "pulsation/pulsation.hpp"

namespace twocol {

/// Coordinates in which a star within about 1 of another may start from its cycle.
using SequencePlace = std::array<double, 4>;
[[nodiscard]] SequencePlace sequence_place(const Parameters& star);

/// In what the neighbour differs too much from a star of this state at rest and this linear period;
/// empty if in nothing. So poor a guess saves no time, and may lead astray.
[[nodiscard]] std::string unlikeness(const Orbit& neighbour, const State& rest, double period);

/// Puts `model`, which is at rest, where the neighbour is at its greatest radius, relative to its
/// own rest.
void borrow_orbit(Model& model, const Orbit& neighbour);

}  // namespace twocol
