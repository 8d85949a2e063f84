#include "pulsation/cycle/first_guess.hpp"

#include <algorithm>

#include "pulsation/pulsation.hpp"

namespace twocol {

double pump_up(Effort& effort, const OrbitSpace& space, const Parameters& star,
               const LinearMode& linear, double share, Trajectory& now) {
  constexpr double gain = 4;
  constexpr double laps = 2.25;
  constexpr int rough_steps = 130;
  // A mode that decays starts high, where a hard kick might keep it going.
  const double mach = (linear.growth() < 0 ? 4 : std::min(3.45 + 57 * linear.growth(), 4.25)) /
                      (1 + 0.7 * space.mode());
  set_moving(now.model, linear, share * mach * now.model.problem.constants.typical_speed / gain);
  Swing swing{star, linear.period()};
  swing.parameters.steps_per_period = std::min(rough_steps, star.steps_per_period);
  swing.parameters.tolerance = 1e-3;
  Swing pumped = swing;
  pumped.parameters.step_tolerance *= 3;
  pumped.least_share = laps - 0.3;
  pumped.pumping = [duration = laps * linear.period()](double time) {
    const double angle = constants::pi * std::min(time / duration, 1.0);
    return 4 * std::log(gain) / duration * std::pow(std::sin(angle), 2);
  };
  swing_to_cut(effort, space, pumped, now);
  return swing_to_cut(effort, space, swing, now);
}

}  // namespace twocol
