#include "solver/relaxation/search.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/relaxation/stability.hpp"
#include "solver/relaxation/stationary.hpp"
#include "solver/setup/regrid.hpp"

namespace twocol {

Search::Search(Effort& account, const Parameters& wanted, Model& present)
    : effort(account), parameters(wanted), star(wanted), model(present), goal(present.problem) {}

NewtonResult Search::solve(Model guess, double tolerance, int max_iterations) {
  return solve_stationary(effort, model, std::move(guess),
                          {tolerance, max_iterations, parameters.keeps_teff() ? star.radius : 0});
}

Model Search::regridded(int points) const {
  return {model.problem, regrid(model.problem, model.state, points)};
}

double Search::radius() const { return photosphere_radius(model.problem, model.state); }

void Search::come_to_rest(const Settler::Manner& manner, double horizon) {
  Settler settler(effort, parameters, model, manner);
  for (horizon *= star.dynamical_time;; horizon *= 10) {
    settler.reach_step(horizon);
    const Model guess = regridded(model.points());
    if (std::abs(radius() / star.radius - 1) < 0.03 && solve(guess, rough_tolerance, 15)) return;
    if (horizon < settler.thermal_time()) continue;
    const NewtonResult result = solve_stationary(effort, model, guess, {rough_tolerance, 30});
    if (result) return;
    // The stirring may hold the flow on a branch that does not exist without it.
    if (manner.stirring > 0) return come_to_rest({manner.first_step});
    throw ConvergenceError("the envelope is at rest, but on the stationary grid " +
                           result.diagnosis(model.state));
  }
}

void Search::come_from_other_star() { move_to(effort, model, goal.constants, star.radius); }

void Search::finish() {
  reach_goal();
  refine();
  make_stable();
}

/// Follows the stationary solutions to the Teff or the base that is asked for.
void Search::reach_goal() {
  if (parameters.keeps_teff() && std::abs(radius() / star.radius - 1) > 1e-5) {
    move_to(effort, model, goal.constants, star.radius);
  }
  const Base base = model.problem.constants.base;
  model.problem.constants = goal.constants;
  model.problem.constants.base = base;
  if (!parameters.keeps_teff()) move_base(effort, model, goal.constants.base);
}

void Search::refine() {
  for (int attempt = 0; model.points() != parameters.points; ++attempt) {
    const int points = std::min(parameters.points, 4 * model.points());
    if (solve(regridded(points), rough_tolerance)) continue;
    const int between = std::min(points, 5 * model.points() / 4);
    if (attempt < 8 && between < points && solve(regridded(between), rough_tolerance)) continue;
    model = regridded(points);
    come_to_rest({0.03 * star.dynamical_time, 0, 1}, 3);
    reach_goal();
  }
  const NewtonResult result = solve(model, parameters.tolerance);
  if (!result) {
    throw ConvergenceError("near the stationary state " + result.diagnosis(model.state));
  }
}

bool Search::is_reversed() const {
  return rotation_is_reversed(effort.newton.assembler(), model.problem, model.state);
}

/// A weakly unstable layer may have been left at rest, and a deep one may prefer several rolls to
/// one. Follows each such disturbance to where it leads.
void Search::make_stable() {
  for (int round = 0;; ++round) {
    if (is_reversed()) {
      if (round > 1) throw ConvergenceError("the narrow column rises in every state found");
      effort.log("the narrow column rises; stirring harder");
      come_to_rest({1e-2 * star.dynamical_time, (round == 0 ? 10 : 50) * gentle_stirring}, 300);
      reach_goal();
      refine();
    } else if (!follow_disturbance(round == 4)) {
      return;
    }
  }
}

/// Returns false if there is none.
bool Search::follow_disturbance(bool is_last_try) {
  const auto [growth, shape, undecided] = fastest_disturbance(
      effort.newton, moving_problem(parameters, model), model.state, star.dynamical_time);
  effort.stability_undecided = undecided;
  if (growth == 0) return false;
  const Largest place = largest_change(model.problem.constants, model.state, shape);
  const std::string finding = fmt::format("a disturbance at {} grows in {:.3g} s",
                                          describe_place(model.state, place.zone), 1 / growth);
  if (is_last_try) throw ConvergenceError("every stationary state found is unstable: " + finding);
  effort.log(finding);

  double rising = 0;
  for (const Block& zone : shape) {
    rising += zone[unknown::velocity + up] - zone[unknown::velocity + down];
  }
  const Model unstable = model;
  if (place.size > 0) apply_change(model.state, shape, std::copysign(0.03 / place.size, rising));
  try {
    come_to_rest({0.3 / growth}, 30 * std::max(1.0, 1 / (growth * star.dynamical_time)));
    reach_goal();
    refine();
  } catch (const ConvergenceError& error) {
    effort.log(error.what());
    model = unstable;
    throw ConvergenceError("the only stationary state found is unstable: " + finding);
  }
  return true;
}

}  // namespace twocol
