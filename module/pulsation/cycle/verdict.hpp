// Whether a star would keep to its limit cycle, as far as the multipliers can tell.
#pragma once

#include <cstddef>

#include "pulsation/pulsation.hpp"

namespace twocol {

/// The result orbit_stability holds these numbers.
enum class CycleStability { unstable = -1, undecided = 0, stable = 1 };

struct Verdict {
  CycleStability stability = CycleStability::stable;
  int multiplier = -1;  // the place of the one that is unstable or in doubt
};

/// How far from the unit circle multiplier k must lie to count: its error, or what other points and
/// steps would do to it if that is more.
[[nodiscard]] double multiplier_margin(const Orbit& orbit, std::size_t k);

[[nodiscard]] Verdict judge_stability(const Orbit& orbit);

}  // namespace twocol
