#include "solver/relaxation/stationary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/setup/scales.hpp"

namespace twocol {
namespace {

/// Takes a fraction from 0, which `model` solves, to 1. `solve(fraction, guess, settings)` states
/// the problem for each, and puts its solution in `model`.
template <class Solve>
void follow_branch(Model& model, double stride, const char* aim, Solve solve) {
  BlockVector trend(model.state.size());
  double last_stride = 1;
  for (double done = 0; done < 1;) {
    const double next = std::min(1.0, done + stride);
    Model guess = model;
    const double size = largest_change(model.problem.constants, model.state, trend).size;
    apply_change(guess.state, trend, std::min((next - done) / last_stride, 0.5 / (size + 1e-9)));
    const State before = model.state;
    const NewtonResult result =
        solve(next, std::move(guess), NewtonSettings{.tolerance = 1e-3, .max_iterations = 20});
    if (result) {
      change_between(before, model.state, trend);
      last_stride = next - done;
      done = next;
      stride = last_stride * (result.iterations <= 4 ? 2 : 1.1);
    } else if (stride = (next - done) / 3; stride < 3e-4) {
      throw ConvergenceError(fmt::format(
          "the stationary solutions could not be followed past {:.0f} K, short of {}: {}",
          model.teff(), aim, result.diagnosis(model.state)));
    }
  }
}

double blend(double from, double to, double fraction) {
  return fraction == 1 || from == 0 ? to : from * std::pow(to / from, fraction);
}

/// Deep in a convection zone, the errors of a guess far exceed the contrast between the columns,
/// and Newton's method would answer them with wild flows. So the flow is held by its inertia
/// while the temperatures fall into place. Only a flow that crosses a hot base is that slow.
void adjust_to_slow_flow(Newton& newton, Model& guess, double photosphere_radius) {
  const Coefficients& constants = guess.problem.constants;
  const Block& base = guess.state.front();
  const double slip = base[unknown::velocity + up] - base[unknown::velocity + down];
  if (base[unknown::temperature] < 1.5e5 || slip < 1e-3 * constants.typical_speed) return;

  TimeDerivative time;
  newton.assembler().evaluate(guess.problem, time, guess.state);
  newton.assembler().conserved(time.reference);
  for (const Column c : {up, down}) {
    time.rate[conserved::momentum + c] = 0.01 * constants.typical_speed / constants.scale_height;
  }
  State state = guess.state;
  const NewtonResult result =
      newton.solve(guess.problem, time, state, {1e-6, 10, photosphere_radius});
  if (result.correction.size < 1e-2 && result.status != NewtonResult::singular &&
      result.status != NewtonResult::refused)
    guess.state = state;
}

/// Puts the base at another radius. At the same temperatures the layers stay in hydrostatic balance
/// if their widths go as 1 / g and their densities as g / r^2.
void lift(State& state, double base_radius) {
  const double last = state[0][unknown::radius];
  const double stretch = base_radius * base_radius / (last * last);
  for (Block& zone : state) {
    zone[unknown::radius] = base_radius + stretch * (zone[unknown::radius] - last);
    for (const Column c : {up, down}) zone[unknown::density + c] /= stretch * stretch;
  }
}

/// Newton's method with the Teff of the scales as one more unknown, which ends as the model's own.
NewtonResult solve_with_scales(Newton& newton, const Parameters& star, Model& guess,
                               const NewtonSettings& settings) try {
  Problem& problem = guess.problem;
  double teff = teff_of_scales(problem.constants);
  BlockVector shift;  // by ln Teff
  double feedback = 0;
  double last_miss = 0;
  for (int iteration = 1;; ++iteration) {
    NewtonResult result = newton.solve(problem, {}, guess.state, {settings.tolerance, 1});
    result.iterations = iteration;
    if (!result && result.status != NewtonResult::too_slow) return result;
    const double miss = std::log(guess.teff() / teff);
    if (result && std::abs(miss) <= settings.tolerance) return result;
    if (iteration == settings.max_iterations) {
      return {NewtonResult::too_slow, iteration, result.correction};
    }
    if (result.correction.size > 0.1) continue;  // the Jacobian is not yet that of the solution

    if (shift.empty() || (result.correction.size < 0.01 && std::abs(miss) > 0.03 * last_miss)) {
      newton.assembler().evaluate(problem, {}, guess.state);
      shift = shift_with_scales(newton, star, guess, 0, 1);
      feedback = ln_teff_shift(guess, shift);
    }
    last_miss = std::abs(miss);
    const double limit = 0.3 / largest_change(problem.constants, guess.state, shift).size;
    const double step = std::clamp(miss / (1 - feedback), -limit, limit);
    apply_change(guess.state, shift, step);
    teff *= std::exp(step);
    problem.constants = rescaled(problem, star, problem.constants.base.luminosity, teff);
  }
} catch (const ConvergenceError& error) {
  return {NewtonResult::refused, 0, {}, error.what()};
} catch (const OutOfRangeError& error) {
  return {NewtonResult::refused, 0, {}, error.what()};
}

}  // namespace

NewtonResult solve_stationary(Effort& effort, Model& model, Model guess,
                              const NewtonSettings& settings, const Parameters* own_scales) {
  guess.problem.constants.grid.lagrangian_faces = 0;
  guess.problem.constants.base.moves_by_velocity = false;
  if (!own_scales) {
    adjust_to_slow_flow(effort.newton, guess, settings.photosphere_radius);
  }
  NewtonResult result = own_scales ? solve_with_scales(effort.newton, *own_scales, guess, settings)
                                   : effort.newton.solve(guess.problem, {}, guess.state, settings);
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

Path path_to(const Model& model, const Coefficients& to, double radius) {
  const double start = photosphere_radius(model.problem, model.state);
  return [=, from = model.problem.constants](double fraction) {
    Coefficients constants = from;
    for (const auto member :
         {&Coefficients::cells, &Coefficients::outer_pressure, &Coefficients::typical_speed,
          &Coefficients::typical_flux, &Coefficients::scale_height, &Coefficients::backwarming}) {
      constants.*member = blend(from.*member, to.*member, fraction);
    }
    for (const auto member : {&ViscosityCoefficients::eddy, &ViscosityCoefficients::conduction,
                              &ViscosityCoefficients::slip, &ViscosityCoefficients::shock,
                              &ViscosityCoefficients::wave}) {
      constants.viscosity.*member =
          std::lerp(from.viscosity.*member, to.viscosity.*member, fraction);
    }
    constants.grid.delay = to.grid.delay;
    constants.base.radius = blend(from.base.radius, to.base.radius, fraction);
    return Waypoint{constants, blend(start, radius, fraction)};
  };
}

void move_to(Effort& effort, Model& model, const Coefficients& to, double radius) {
  const Path path = path_to(model, to, radius);
  const auto solve = [&](double fraction, Model guess, NewtonSettings settings) {
    // Near the Hayashi line the envelope's mass grows without limit as Teff falls.
    if (model.state[0][unknown::mass_above] > 0.97 * model.problem.constants.total_mass) {
      throw ConvergenceError(fmt::format(
          "the star is too cool: at {:.0f} K its envelope already holds all its mass, so it lies "
          "beyond the Hayashi line of these convection parameters",
          model.teff()));
    }
    const Waypoint next = path(fraction);
    guess.problem.constants = next.constants;
    settings.photosphere_radius = next.photosphere_radius;
    return solve_stationary(effort, model, std::move(guess), settings);
  };
  const double distance = std::abs(std::log(radius / path(0).photosphere_radius));
  follow_branch(model, 0.02 / std::max(0.02, distance), "the effective temperature", solve);
}

void move_base(Effort& effort, Model& model, const Base& base, const Parameters* own_scales) {
  const Base start = model.problem.constants.base;
  const auto solve = [&](double fraction, Model guess, NewtonSettings settings) {
    Coefficients& constants = guess.problem.constants;
    const Base last = constants.base;
    constants.base = {.radius = blend(start.radius, base.radius, fraction),
                      .mass_above = blend(start.mass_above, base.mass_above, fraction),
                      .luminosity = blend(start.luminosity, base.luminosity, fraction)};
    if (own_scales) {
      const double teff = teff_of_scales(constants) *
                          effective_temperature(constants.base.luminosity, constants.base.radius) /
                          effective_temperature(last.luminosity, last.radius);
      constants = rescaled(guess.problem, *own_scales, constants.base.luminosity, teff);
      lift(guess.state, constants.base.radius);
      if (fraction == 1) settings.tolerance = own_scales->tolerance;
    }
    return solve_stationary(effort, model, std::move(guess), settings, own_scales);
  };
  follow_branch(model, 1, "the new base", solve);
}

}  // namespace twocol
