#include "solver/evolution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "numerics/error.hpp"
#include "solver/settling.hpp"

namespace twocol {

void evolve(Effort& effort, const Parameters& parameters, Trajectory& trajectory, double duration) {
  auto& [model, history, now, next_step] = trajectory;
  auto& [problem, state] = model;
  const Star star(parameters);
  if (history.value.empty()) {
    problem.constants.grid.lagrangian_faces =
        lagrangian_faces(state, parameters.grid_lagrangian_temperature);
    history.restart(effort.newton.assembler(), problem, state);
    next_step = 1e-3 * star.dynamical_time;
  }

  TimeDerivative time;
  State guess;
  State trial;
  BlockVector surprise;
  const double end = now + duration;
  for (double left = duration; left > 0;) {
    // Steps divide what is left evenly, and the formula is stable only if they grow gently.
    const double longest =
        history.last_step > 0 ? std::min(next_step, 2 * history.last_step) : next_step;
    const double step = left / std::ceil(left / longest * (1 - 1e-9));
    history.centred(step, parameters.time_centring, time);
    guess = state;
    history.extrapolate(problem.constants, step, guess);
    trial = guess;
    const NewtonResult result = effort.newton.solve(problem, time, trial, {parameters.tolerance});

    double error = 0;  // of the linear extrapolation, over the tolerated one
    if (result && history.last_step > 0) {
      change_between(guess, trial, surprise);
      error = largest_change(problem.constants, state, surprise).size / parameters.step_tolerance;
    }
    const bool can_shorten = step > 1e-8 * star.dynamical_time;
    if (!result && !can_shorten) {
      throw ConvergenceError(fmt::format("at t = {:.6g} s, even with a step of {:.2g} s, {}", now,
                                         step, result.diagnosis(state)));
    }
    if (!result || (error > 4 && step > 1e-5 * star.dynamical_time)) {
      next_step = 0.4 * step;
      continue;
    }

    history.record(effort.newton.assembler(), problem, time, step, state, trial);
    state.swap(trial);
    left = step < left ? left - step : 0;
    now = end - left;
    next_step = step * std::clamp(0.9 / std::sqrt(std::max(error, 0.01)), 0.5, 2.0);
    effort.count_step("advancing", problem, state, now, step);
  }
}

}  // namespace twocol
