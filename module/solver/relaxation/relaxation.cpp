#include "solver/relaxation/relaxation.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "solver/relaxation/stability.hpp"
#include "solver/relaxation/strategies.hpp"

namespace twocol {

namespace {

/// The iterations times zones that one strategy may spend on an open base. A start that needs more
/// is seldom on its way, and another base is quicker, where there is a choice.
double allowance(const Parameters& parameters) {
  return (parameters.choose_base ? 1 : 5) * (900.0 * few_points + 100.0 * parameters.points);
}

std::string advice(const Parameters& parameters, const Model& failed) {
  if (parameters.points < 100) {
    return fmt::format("; {} points are too few for most convection zones, so try 150",
                       parameters.points);
  }
  if (!parameters.open_base) {
    return "; the paper's physics suits few stars outside the instability strip, so try the preset "
           "'calibrated'";
  }
  if (parameters.choose_base || failed.state.empty()) return "";
  const double temperature = failed.state[0][unknown::temperature];
  if (temperature < 5e4) return "; the base is too shallow for convection: put it near 200,000 K";
  if (temperature < 4e5) return "";
  return "; if a deep convection zone ends above this base, its end may be too thin to follow, and "
         "a base near 200,000 K would avoid it";
}

}  // namespace

bool is_stable(Effort& effort, const Parameters& parameters, const Model& model) {
  if (rotation_is_reversed(effort.newton.assembler(), model.problem, model.state)) return false;
  const Disturbance fastest = fastest_disturbance(effort.newton, moving_problem(parameters, model),
                                                  model.state, Star(parameters).dynamical_time);
  effort.stability_undecided = fastest.undecided;
  return fastest.growth_rate == 0;
}

bool is_still_stable(Effort& effort, const Parameters& parameters, const Model& model) {
  Newton& newton = effort.newton;
  if (rotation_is_reversed(newton.assembler(), model.problem, model.state)) return false;
  return !has_lost_stability(newton, moving_problem(parameters, model), model.state,
                             Star(parameters).dynamical_time) ||
         (parameters.open_base && is_stable(effort, parameters, model));
}

Reached relax(Effort& effort, const Parameters& parameters, Model& model, Start start,
              const std::optional<Coefficients>& goal) {
  Search search(effort, parameters, model);
  if (goal) search.goal.constants = *goal;
  if (start == Start::host) {
    search.parameters.base_fraction = search.goal.constants.base.radius / search.star.radius;
  }
  Origin origin{start, model};

  std::string first_failure;
  Model first_state;
  for (const Strategy& strategy : strategies()) {
    if (parameters.open_base) effort.allow(allowance(parameters));
    try {
      const Reached reached = strategy.begin(search, origin);
      if (reached == Reached::nothing) continue;
      if (reached == Reached::stationary) search.finish();
      effort.log(fmt::format("found by the strategy '{}'", strategy.name));
      effort.allow(INFINITY);
      return reached;
    } catch (const ConvergenceError& error) {
      effort.log(fmt::format("the strategy '{}' fails: {}", strategy.name, error.what()));
      if (!first_failure.empty()) continue;
      first_failure = error.what();
      first_state = model;
    }
  }
  model = first_state;
  effort.allow(INFINITY);
  throw ConvergenceError(first_failure + advice(parameters, model));
}

}  // namespace twocol
