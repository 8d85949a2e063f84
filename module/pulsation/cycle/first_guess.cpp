#include "pulsation/cycle/first_guess.hpp"

#include <algorithm>

#include "pulsation/pulsation.hpp"

namespace twocol {

Parameters rougher(Parameters star, int steps, double tolerance) {
  star.steps_per_period = std::min(steps, star.steps_per_period);
  star.tolerance = std::max(tolerance, star.tolerance);
  return star;
}

void pump_up(PeriodMap& map, const Parameters& star, const LinearMode& linear, int mode,
             Trajectory& now) {
  constexpr double gain = 4;
  constexpr double laps = 2.25;
  const double mach = std::clamp(3 + 50 * linear.growth(), 2.0, 3.7) / (1 + mode);
  set_moving(now.model, linear, mach * now.model.problem.constants.typical_speed / gain);
  PeriodMap::Lap lap{rougher(star, 130, 1e-3), linear.period()};
  lap.parameters.step_tolerance *= 3;
  lap.least_share = laps - 0.3;
  lap.pumping = [duration = laps * linear.period()](double time) {
    const double angle = constants::pi * std::min(time / duration, 1.0);
    return 4 * std::log(gain) / duration * std::pow(std::sin(angle), 2);
  };
  map.follow(now, lap);
}

}  // namespace twocol
