// Whether a star would keep to a periodic orbit.
#pragma once

#include <functional>

#include "pulsation/cycle/period_map.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

/// Fills in the multipliers, largest first and one of each conjugate pair, from the map as it was
/// last linearised. `swelling` is a change of the amplitude.
void find_multipliers(PeriodMap& map, const OrbitSpace& space, const Eigen::VectorXd& swelling,
                      Orbit& orbit);

/// The place of the largest that shows the orbit to be unstable, or -1.
int growing_multiplier(const Orbit& orbit);

/// A derivative that meets a ripple of the grid may blow up, so an instability counts only if two
/// periods agree on it, or three show one. Each call of `trial` gives the multipliers of another.
Orbit confirmed(const std::function<Orbit()>& trial);

}  // namespace twocol
