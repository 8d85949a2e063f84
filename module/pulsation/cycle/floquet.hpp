// Whether a star would keep to a periodic orbit.
#pragma once

#include "pulsation/cycle/period_map.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

/// Fills in the multipliers, largest first and one of each conjugate pair, from the map as it was
/// last linearised. `swelling` is a change of the amplitude.
void find_multipliers(PeriodMap& map, const OrbitSpace& space, const Eigen::VectorXd& swelling,
                      Orbit& orbit);

/// The place of the largest that shows the orbit to be unstable, or -1.
int growing_multiplier(const Orbit& orbit);

}  // namespace twocol
