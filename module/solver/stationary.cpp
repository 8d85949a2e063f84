#include "solver/stationary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {
namespace {

/// Takes a fraction from 0, which `model` solves, to 1. `pose(fraction, guess, settings)` states
/// the problem for each.
template <class Pose>
void follow_branch(Effort& effort, Model& model, double stride, const char* aim, Pose pose) {
  BlockVector trend(model.state.size());
  double last_stride = 1;
  for (double done = 0; done < 1;) {
    const double next = std::min(1.0, done + stride);
    Model guess = model;
    const double size = largest_change(model.problem.constants, model.state, trend).size;
    apply_change(guess.state, trend, std::min((next - done) / last_stride, 0.5 / (size + 1e-9)));
    NewtonSettings settings{.tolerance = 1e-2, .max_iterations = 12};
    pose(next, guess, settings);

    const State before = model.state;
    const NewtonResult result = solve_stationary(effort, model, std::move(guess), settings);
    if (result) {
      change_between(before, model.state, trend);
      last_stride = next - done;
      done = next;
      stride = last_stride * (result.iterations <= 4 ? 2 : 1.1);
    } else if (stride = (next - done) / 3; stride < 1e-3) {
      throw ConvergenceError(
          fmt::format("the stationary solutions end {:.0f} % of the way to {}: {}", 100 * done, aim,
                      result.diagnosis(model.state)));
    }
  }
}

double blend(double from, double to, double fraction) {
  return fraction == 1 ? to : from * std::pow(to / from, fraction);
}

}  // namespace

NewtonResult solve_stationary(Effort& effort, Model& model, Model guess,
                              const NewtonSettings& settings) {
  guess.problem.constants.grid.lagrangian_faces = 0;
  guess.problem.constants.base.moves_by_velocity = false;
  const NewtonResult result = effort.newton.solve(guess.problem, {}, guess.state, settings);
  effort.log(result ? fmt::format("stationary on {} points after {} iterations", guess.points(),
                                  result.iterations)
                    : fmt::format("not stationary on {} points: {}", guess.points(),
                                  result.diagnosis(guess.state)));
  if (!result) return result;

  if (settings.photosphere_radius > 0) {
    guess.problem.constants.base.mass_above = guess.state[0][unknown::mass_above];
  }
  model = std::move(guess);
  effort.count_step("solving for the stationary state", model.problem, model.state, 0,
                    std::numeric_limits<double>::infinity());
  return result;
}

void move_photosphere(Effort& effort, Model& model, double radius) {
  const double start = photosphere_radius(model.problem, model.state);
  follow_branch(effort, model, 0.05 / std::max(0.05, std::abs(std::log(radius / start))),
                "the effective temperature",
                [&](double fraction, Model&, NewtonSettings& settings) {
                  settings.photosphere_radius = blend(start, radius, fraction);
                });
}

void move_base(Effort& effort, Model& model, const Base& base) {
  const Base start = model.problem.constants.base;
  follow_branch(effort, model, 1, "the new base",
                [&](double fraction, Model& guess, NewtonSettings&) {
                  guess.problem.constants.base = {
                      .radius = blend(start.radius, base.radius, fraction),
                      .mass_above = blend(start.mass_above, base.mass_above, fraction),
                      .luminosity = blend(start.luminosity, base.luminosity, fraction)};
                });
}

}  // namespace twocol
