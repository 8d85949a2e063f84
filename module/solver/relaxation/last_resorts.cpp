#include "solver/relaxation/last_resorts.hpp"

#include "solver/relaxation/folds.hpp"

namespace twocol {
namespace {

void restore_weight_of_flow(Search& search) {
  const double weight = search.parameters.grid_weight_velocity;
  Coefficients& constants = search.model.problem.constants;
  const double radius = search.parameters.keeps_teff() ? search.star.radius : 0;
  // Points go as the root of the weight.
  const Path path = [weight, plain = Waypoint{constants, radius}](double fraction) {
    Waypoint point = plain;
    point.constants.grid.velocity_weight = weight * fraction * std::abs(fraction);
    return point;
  };
  if (follow_around_folds(search.effort, search.model, path)) return;
  constants.grid.velocity_weight = weight;
  const int points = search.model.points();
  if (!search.solve(search.regridded(points), rough_tolerance)) search.settle_on(points);
}

}  // namespace

Reached on_plain_grid(Search& search, Origin& origin, Strategy::Begin begin) {
  Parameters star = search.parameters;
  star.grid_weight_velocity = 0;
  Search plain(search.effort, star, search.model);
  plain.is_patient = true;
  plain.goal = search.goal;
  plain.goal.constants.grid.velocity_weight = 0;
  Origin afresh{Start::afresh, {}};
  if (begin(plain, afresh) == Reached::nothing) return Reached::nothing;
  plain.finish();

  search.effort.log("stationary on a plain grid; restoring the weight of the flow");
  origin.solves_plain_grid = true;
  search.goal.constants.base = plain.goal.constants.base;
  restore_weight_of_flow(search);
  return Reached::stationary;
}

}  // namespace twocol
