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

}  // namespace

bool is_stable(Newton& newton, const Parameters& parameters, const Model& model) {
  return !rotation_is_reversed(newton.assembler(), model.problem, model.state) &&
         fastest_disturbance(newton, moving_problem(parameters, model), model.state,
                             Star(parameters).dynamical_time)
                 .growth_rate == 0;
}

void relax(Effort& effort, const Parameters& parameters, Model& model, Start start) {
  Search search(effort, parameters, model);
  if (start == Start::host) {
    search.parameters.base_fraction = model.problem.constants.base.radius / search.star.radius;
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
      return;
    } catch (const ConvergenceError& error) {
      effort.log(fmt::format("the strategy '{}' fails: {}", strategy.name, error.what()));
      if (!first_failure.empty()) continue;
      first_failure = error.what();
      first_state = model;
    }
  }
  model = first_state;
  effort.allow(INFINITY);
  if (!parameters.open_base) {
    first_failure +=
        "; the paper's physics suits few stars outside the instability strip, so try the preset "
        "'calibrated'";
  }
  throw ConvergenceError(first_failure);
}

}  // namespace twocol
