// Whether a star would keep to its limit cycle, as far as the multipliers can tell.
#pragma once

#include <cstddef>

#include "pulsation/pulsation.hpp"

namespace twocol {

/// The result orbit_stability holds these numbers.
enum class CycleStability { unstable = -1, undecided = 0, stable = 1 };

[[nodiscard]] constexpr const char* name_of(CycleStability stability) {
  if (stability == CycleStability::undecided) return "undecided";
  return stability == CycleStability::stable ? "stable" : "unstable";
}

struct Verdict {
  CycleStability stability = CycleStability::stable;
  int multiplier = -1;  // the place of the one that is unstable or in doubt
};

/// How far from the unit circle multiplier k must lie to count.
[[nodiscard]] double multiplier_margin(const Orbit& orbit, std::size_t k);

/// By that multiplier alone.
[[nodiscard]] CycleStability judge_multiplier(const Orbit& orbit, std::size_t k);
[[nodiscard]] Verdict judge_stability(const Orbit& orbit);

/// The place of the largest that probably lies outside the circle, or -1.
[[nodiscard]] int growing_multiplier(const Orbit& orbit);

/// Whether multiplier k is real and negative, so that its disturbance alternates.
[[nodiscard]] inline bool alternates(const Orbit& orbit, std::size_t k) {
  return orbit.multiplier_imag[k] == 0 && orbit.multiplier_real[k] < 0;
}

}  // namespace twocol
