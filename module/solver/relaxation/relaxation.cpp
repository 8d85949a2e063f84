#include "solver/relaxation/relaxation.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "solver/relaxation/stability.hpp"
#include "solver/relaxation/strategies.hpp"

namespace twocol {

namespace {

/// By mixing-length theory.
bool has_deep_zone(const Search& search) try {
  return base_choices(search.parameters, search.goal.microphysics).front().is_deep;
} catch (const InputError&) {
  return false;
}

/// Where the user has placed the base of a deep zone.
std::string advice_on_base(const Search& search) {
  if (search.parameters.chooses_base() || search.model.state.empty() || !has_deep_zone(search))
    return "";
  if (!search.parameters.open_base) {
    return "; the convection zone is deep, and a wall suits no such zone, so set open_base and "
           "choose_base";
  }
  const double temperature = search.model.state[0][unknown::temperature];
  if (temperature < 5e4) return "; the base is too shallow for convection: put it near 200,000 K";
  if (temperature < 4e5) return "";
  return "; if the deep convection zone ends above this base, its end may be too thin to follow, "
         "and a base near 200,000 K would avoid it";
}

std::string advice(const Search& search, const Origin& origin) {
  const int points = search.parameters.points;
  if (origin.solves_plain_grid) {
    return "; the star has a stable state on a grid that ignores the flow, so use more points, or "
           "set grid_weight_velocity = 0";
  }
  if (points < 100) {
    return fmt::format("; {} points are too few for most convection zones, so try 150", points);
  }
  if (!search.plan.resolves_deep_zones) {
    return "; the paper's physics suits few stars outside the instability strip, so try the preset "
           "'calibrated'";
  }
  if (std::string on_base = advice_on_base(search); !on_base.empty()) return on_base;
  constexpr int usual_points = Parameters{}.points;
  if (points >= usual_points) return "";
  return fmt::format("; a coarse grid may lack a state that a finer one has, so try {} points",
                     usual_points);
}

}  // namespace

bool is_stable(Effort& effort, const Parameters& parameters, const Model& model) {
  if (reversed_face(effort.newton.assembler(), parameters, model)) return false;
  const Disturbance fastest = fastest_disturbance(effort.newton, parameters, model);
  effort.stability_undecided = fastest.undecided;
  return fastest.growth_rate == 0;
}

bool is_still_stable(Effort& effort, const Parameters& parameters, const Model& model) {
  if (reversed_face(effort.newton.assembler(), parameters, model)) return false;
  // The quick test counts the hopping end of an overshoot too.
  return !has_lost_stability(effort.newton, parameters, model) ||
         (RelaxationPlan(parameters).tolerates_hopping && is_stable(effort, parameters, model));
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
  for (const Strategy& strategy : strategies(search.plan)) {
    search.is_patient = strategy.is_last_resort;
    effort.allow(search.is_patient ? search.plan.work_per_last_resort
                                   : search.plan.work_per_strategy);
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
  throw ConvergenceError(first_failure + advice(search, origin));
}

}  // namespace twocol
