#include "solver/time/evolution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "numerics/error.hpp"
#include "scheme/shells.hpp"
#include "solver/newton/orientation.hpp"
#include "solver/setup/star.hpp"

namespace twocol {

Evolution::Evolution(Effort& effort, const Parameters& parameters, Trajectory& trajectory,
                     double duration, Drive drive)
    : effort_(effort),
      parameters_(parameters),
      trajectory_(trajectory),
      drive_(std::move(drive)),
      duration_(duration),
      left_(duration),
      end_(trajectory.time + duration),
      start_(trajectory.model.problem.constants.base) {
  auto& [problem, state] = trajectory.model;
  start_.velocity = base_velocity(problem.constants, state);
  start_.moves_by_velocity = false;
  if (trajectory.history.value.empty()) {
    problem.constants.grid.lagrangian_faces =
        lagrangian_faces(state, parameters.grid_lagrangian_temperature);
    trajectory.history.restart(effort.newton.assembler(), problem, state);
    trajectory.orientation =
        orientation_at(effort.newton, problem, state, 1e5 / Star(parameters).dynamical_time);
  }
  if (trajectory.next_step == 0) {
    trajectory.next_step = 1e-3 * std::max(Star(parameters).dynamical_time, duration / 100);
  }
}

double Evolution::fraction_after(double step) const {
  return step < left_ ? 1 - (left_ - step) / duration_ : 1;
}

// The base follows a cubic that starts with its present velocity: a jump would take an infinite
// pressure. It ends with that of the parabola through the ends of this call and the last.
Evolution::Rise Evolution::rise_at(double s) const {
  const double last = trajectory_.last_duration;
  const double bend = duration_ / (duration_ + last);
  const double coasting = last > 0 ? trajectory_.last_base_rise * duration_ / last : 0;
  const double by_end_slope = s * s * (s - 1);
  return {.share = s * s * (3 - 2 * s) + (1 + bend) * by_end_slope,
          .momentum =
              s * (1 - s) * (1 - s) * duration_ * start_.velocity - bend * coasting * by_end_slope};
}

const TimeDerivative& Evolution::pose(double step) {
  Base& base = trajectory_.model.problem.constants.base;
  base = start_;
  if (drive_.base) {
    const Base& end = *drive_.base;
    const double fraction = fraction_after(step);
    base.luminosity = std::lerp(start_.luminosity, end.luminosity, fraction);
    base.velocity = std::lerp(start_.velocity, end.velocity, fraction);
    base.moves_by_velocity = end.moves_by_velocity;
    if (!end.moves_by_velocity) {
      const Rise rise = rise_at(fraction);
      base.radius = std::lerp(start_.radius, end.radius, rise.share) + rise.momentum;
    }
  }
  trajectory_.history.centred(step, parameters_.time_centring, time_);
  if (!drive_.force) return time_;
  forced_time_ = time_;
  heat_ = drive_.force(trajectory_.model, step, forced_time_);
  return forced_time_;
}

void Evolution::accept(double step, State& solution) {
  auto& [problem, state] = trajectory_.model;
  const double fraction = fraction_after(step);
  if (drive_.differentiate) {
    const Base& end = *drive_.base;
    Block motion{};
    motion[equation::grid] =
        end.moves_by_velocity ? fraction : rise_at(fraction).share * end.radius;
    Block luminosity{};
    luminosity[equation::energy + up] = luminosity[equation::energy + down] =
        fraction * end.luminosity;
    const Solved solved{effort_.newton, problem, time_, solution};
    BaseDerivatives& derivatives = trajectory_.base_derivatives;
    derivatives = {};
    (end.moves_by_velocity ? derivatives.by_velocity : derivatives.by_ln_radius) =
        by_motion_.follow(solved, motion, step, fraction < 1);
    derivatives.by_ln_luminosity = by_luminosity_.follow(solved, luminosity, step, fraction < 1);
  }

  trajectory_.history.record(effort_.newton.assembler(), problem, time_, step, state, solution,
                             heat_);
  state.swap(solution);
  if (problem.constants.base.moves_by_velocity) {
    problem.constants.base.radius = state[0][unknown::radius];
  }
  left_ = fraction < 1 ? left_ - step : 0;
  trajectory_.time = end_ - left_;
  if (left_ == 0) {
    trajectory_.last_duration = duration_;
    trajectory_.last_base_rise = problem.constants.base.radius - start_.radius;
    if (!drive_.differentiate) trajectory_.base_derivatives = {};
  }
  effort_.count_step("advancing", problem, state, trajectory_.time, step, true);
}

void Evolution::run() {
  while (left_ > 0) step(INFINITY);
}

/// Leaves the linear extrapolation in guess_, and the solution in trial_.
NewtonResult Evolution::solve(double step) {
  const auto& [problem, state] = trajectory_.model;
  const History& history = trajectory_.history;
  const TimeDerivative& time = pose(step);
  guess_ = state;
  history.extrapolate(problem.constants, step, guess_);
  trial_ = guess_;
  // Derivatives need the Jacobian of the solution itself, and a host's drive need not be smooth.
  if (drive_.base || (drive_.force && !drive_.is_gentle)) {
    return effort_.newton.solve(problem, time, trial_, {parameters_.tolerance});
  }
  if (history.last_step > 0) {
    history.bend(problem.constants, state, step, surprise_);
    apply_change(trial_, surprise_, 1);
  }
  return effort_.newton.track(problem, time, trial_, parameters_.tolerance,
                              std::exchange(drive_.keeps_jacobian, true));
}

bool Evolution::step_exactly(double step) {
  // Where a quick iteration fails, a patient one may still spare the step from being cut.
  if (!solve(step)) {
    const auto& [problem, state] = trajectory_.model;
    trial_ = state;
    if (!effort_.newton.solve(problem, time_, trial_, {parameters_.tolerance, 20})) return false;
  }
  accept(step, trial_);
  return true;
}

double Evolution::step(double longest) {
  auto& [problem, state] = trajectory_.model;
  const History& history = trajectory_.history;
  double& next_step = trajectory_.next_step;
  const double dynamical_time = Star(parameters_).dynamical_time;
  // The formula is stable only if steps grow gently.
  if (history.last_step > 0) longest = std::min(longest, 2 * history.last_step);
  while (true) {
    // Steps divide what is left evenly.
    const double step = left_ / std::ceil(left_ / std::min(longest, next_step) * (1 - 1e-9));
    const NewtonResult result = solve(step);

    double error = 0;  // of the linear extrapolation, over the tolerated one
    if (result && history.last_step > 0) {
      change_between(guess_, trial_, surprise_);
      surprise_[0] = {};  // the base pressure follows the acceleration, which may jump
      surprise_[0][unknown::radius] = trial_[0][unknown::radius] - guess_[0][unknown::radius];
      error = largest_change(problem.constants, state, surprise_).size / parameters_.step_tolerance;
    }
    if (!result) {
      const std::string failure = fmt::format("at t = {:.6g} s, with a step of {:.2g} s, {}",
                                              trajectory_.time, step, result.diagnosis(state));
      if (step < 1e-8 * dynamical_time) throw ConvergenceError(failure);
      effort_.log(failure);
    }
    const bool too_long =
        error > 4 || (result && hides_growth(effort_.newton, trajectory_.orientation));
    // Shorter steps would follow the radiation's own transients, which are meant to be damped.
    if (!result || (too_long && step > 1e-5 * dynamical_time)) {
      next_step = 0.4 * step;
      continue;
    }
    next_step = step * std::clamp(0.9 / std::sqrt(std::max(error, 0.01)), 0.5, 2.0);
    accept(step, trial_);
    return step;
  }
}

}  // namespace twocol
