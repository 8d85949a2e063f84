// Whether a star would keep to a periodic orbit.
#pragma once

#include <functional>

#include "pulsation/cycle/period_map.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

// Measured, of the search's own derivative and of a finer one.
inline constexpr double rough_multiplier_error = 0.03;
inline constexpr double fine_multiplier_error = 0.006;
// Of those that are left where the derivative blows up in a few cells.
inline constexpr double spoilt_multiplier_error = 0.15;

/// Fills in the multipliers, largest first and one of each conjugate pair, from the map as it was
/// last linearised. `swelling` is a change of the amplitude.
void find_multipliers(PeriodMap& map, const OrbitSpace& space, const Eigen::VectorXd& swelling,
                      Orbit& orbit);

/// The place of the largest that shows the orbit to be unstable, or -1.
int growing_multiplier(const Orbit& orbit);

/// Whether the multipliers of a rough derivative can be trusted to show stability. It errs most in
/// negative ones, which are resonances, and takes 0.9 for 0.7 or 1.4.
bool is_clearly_stable(const Orbit& orbit);

/// A derivative that meets a ripple of the grid may blow up, so an instability counts only if two
/// periods agree on it, or three show one that is not confined to a few cells. Each call of `trial`
/// gives the multipliers of another period.
Orbit confirmed(const std::function<Orbit()>& trial);

}  // namespace twocol
