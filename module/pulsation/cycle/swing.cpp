#include "pulsation/cycle/swing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"

namespace twocol {

double swing_to_cut(Effort& effort, const OrbitSpace& space, const Swing& swing, Trajectory& now) {
  const State& state = now.model.state;
  const double longest = swing.period / swing.parameters.steps_per_period;
  now.history.restart(effort.newton.assembler(), now.model.problem, state);
  now.time = 0;
  // The first step is of first order. It should damp less than the others do together.
  now.next_step = longest / (swing.parameters.time_centring < 0.75 ? 64 : 8);

  constexpr double without_end = 1e4;  // periods
  Drive drive;
  if (swing.pumping) {
    drive.is_gentle = true;
    drive.force = [&](const Model& model, double step, TimeDerivative& time) {
      space.push(model, swing.pumping(now.time + step) * space.speed(model.state), time);
      return 0.0;
    };
  }
  Evolution evolution(effort, swing.parameters, now, without_end * swing.period, drive);
  double speed = space.speed(state);
  double time_left = INFINITY;
  const int most_steps = 2000 + 5 * swing.parameters.steps_per_period;
  for (int steps = 1;; ++steps) {
    // Two equal steps reach the cut, where one might have to be very short.
    const double allowed = time_left < longest ? time_left : std::min(longest, time_left / 2);
    const double step = evolution.step(allowed);
    if (swing.after_step) swing.after_step(evolution.formula());

    const double before = std::exchange(speed, space.speed(state));
    const bool nears_cut =
        now.time > swing.least_share * swing.period && before > 0 && speed < before;
    time_left = nears_cut ? step * speed / (before - speed) : INFINITY;
    if (time_left < 0.02 * step) return now.time + time_left;
    if (steps > most_steps * (1 + now.time / swing.period) / 2) {
      throw ConvergenceError(fmt::format(
          "no limit cycle was found: shocks cut one period into over {} steps, and would not "
          "repeat. Raise wave_viscosity{}, or follow the star with 'pulsate'",
          steps, swing.parameters.wave_viscosity > 0 ? "" : ", as the calibrated presets do"));
    }
    if (now.time > (swing.least_share + 1.4) * swing.period) {
      throw ConvergenceError("the envelope does not swing back within two periods");
    }
  }
}

}  // namespace twocol
