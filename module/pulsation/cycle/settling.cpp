#include "pulsation/cycle/settling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace twocol {

bool Settling::has_converged(const Finding& finding, double light, int lap) {
  // In cool stars this can be ten times the mismatch.
  const double drift = std::abs(std::exchange(last_light_, light) / light - 1);
  if (finding.is_within(0.004) && drift < 0.003) return true;

  // An atmosphere may never repeat itself. The interior does then, a little less closely, and the
  // amplitude need be less sure the longer that takes.
  calm_laps_ = finding.is_within(0.03) ? calm_laps_ + 1 : 0;
  const double lenient = std::min(0.0004 * lap, 0.01);
  return calm_laps_ >= 6 && std::max(finding.advice.distance, drift) < lenient;
}

}  // namespace twocol
