// In which mode a star ends: each mode's cycle, and whether the other mode would grow on it
// (Stellingwerf 1975).
#pragma once

#include "studies/findings.hpp"
#include "studies/pulsation_steps.hpp"

namespace twocol {

/// What would become of one mode's pulsation, if the star had no other.
enum class Fate { decays, lasts, yields, unknown };

/// "none", "fundamental", "overtone", "either", "double" or "undecided".
[[nodiscard]] const char* outcome_of(Fate fundamental, Fate overtone);

/// For a stationary star. Throws InputError or Stopped.
Findings select_mode(const Departure& from);

}  // namespace twocol
