#include "solver/relaxation/search.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "scheme/photosphere.hpp"
#include "solver/relaxation/stability.hpp"
#include "solver/relaxation/stationary.hpp"
#include "solver/setup/circulation.hpp"
#include "solver/setup/regrid.hpp"

namespace twocol {
namespace {

// Per dynamical time. A faster disturbance would show in the modes, even if it dies out.
constexpr double harmless_growth = 0.01;

bool is_same_state(const Model& a, const Model& b) {
  BlockVector difference;
  change_between(a.state, b.state, difference);
  return largest_change(a.problem.constants, a.state, difference).size < rough_tolerance;
}

}  // namespace

Search::Search(Effort& account, const Parameters& wanted, Model& present)
    : effort(account),
      parameters(wanted),
      star(wanted),
      plan(wanted),
      model(present),
      goal(present.problem) {}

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

void Search::come_from_other_star() {
  try {
    move_to(effort, model, goal.constants, star.radius);
  } catch (const ConvergenceError&) {
    if (!is_patient) throw;
    if (!follow_around_folds(effort, model, path_to(model, goal.constants, star.radius))) throw;
  }
}

void Search::finish() {
  reach_goal();
  refine();
  make_stable();
}

/// Follows the stationary solutions to the Teff or the base that is asked for.
void Search::reach_goal() {
  if (parameters.keeps_teff() && std::abs(radius() / star.radius - 1) > 1e-5) {
    come_from_other_star();
  }
  const Base base = model.problem.constants.base;
  model.problem.constants = goal.constants;
  model.problem.constants.base = base;
  if (!parameters.keeps_teff()) move_base(effort, model, goal.constants.base);
}

void Search::settle_on(int points) {
  model = regridded(points);
  come_to_rest({0.03 * star.dynamical_time, 0, 1}, 3);
  reach_goal();
}

void Search::refine() {
  for (int attempt = 0; model.points() != parameters.points; ++attempt) {
    const int points = std::min(parameters.points, 4 * model.points());
    if (solve(regridded(points), rough_tolerance)) continue;
    const int between = std::min(points, 5 * model.points() / 4);
    if (attempt < 8 && between < points && solve(regridded(between), rough_tolerance)) continue;
    settle_on(points);
  }
  const NewtonResult result = solve(model, parameters.tolerance);
  if (!result) {
    throw ConvergenceError("near the stationary state " + result.diagnosis(model.state));
  }
}

/// A weakly unstable layer may have been left at rest, and a deep one may prefer several rolls to
/// one. Follows each such disturbance to where it leads.
void Search::make_stable() {
  for (int round = 0;; ++round) {
    if (const auto face = reversed_face(effort.newton.assembler(), parameters, model)) {
      if (round > 1) throw ConvergenceError("the narrow column rises in every state found");
      effort.log("the narrow column rises; stirring harder");
      if (is_patient) turn_roll_around(model, *face);
      come_to_rest({1e-2 * star.dynamical_time, (round == 0 ? 10 : 50) * gentle_stirring}, 300);
      reach_goal();
      refine();
    } else if (!follow_disturbance(round == 4)) {
      return;
    }
  }
}

/// Returns false if there is none that leads elsewhere.
bool Search::follow_disturbance(bool is_last_try) {
  const auto [growth, shape, undecided] = fastest_disturbance(effort.newton, parameters, model);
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
  const bool is_slow = growth * star.dynamical_time < harmless_growth;
  if (!is_patient || !is_slow || !is_same_state(unstable, model)) return true;
  // The grid that follows the gas has a state of rest of its own, a little way from this one.
  effort.log("the disturbance dies out, and leads back to the same state");
  effort.stability_undecided = true;
  return false;
}

}  // namespace twocol
