#include "solver/setup/relaxation_plan.hpp"

#include <cmath>

namespace twocol {
namespace {

/// Enough for most stars: 900 iterations for the onset, and 100 on the full grid.
double usual_work(const Parameters& parameters) {
  return 900.0 * few_points + 100.0 * parameters.points;
}

bool has_papers_viscosity(const Parameters& parameters) {
  return parameters.viscosity_linear > 0 || parameters.viscosity_quadratic > 0;
}

bool has_slow_flows(const Parameters& parameters) { return parameters.slow_mach > 0; }

}  // namespace

RelaxationPlan::RelaxationPlan(const Parameters& parameters)
    : starts_convective(parameters.open_base),
      solves_for_scales(parameters.open_base),
      brakes_sound(starts_convective || !has_papers_viscosity(parameters)),
      tolerates_hopping(has_slow_flows(parameters)),
      faintest_flux(has_slow_flows(parameters) ? 1e-3 : 1e-8),
      resolves_deep_zones(has_slow_flows(parameters)),
      work_per_strategy(starts_convective
                            ? (parameters.chooses_base() ? 1 : 5) * usual_work(parameters)
                            : INFINITY),
      work_per_last_resort(3 * usual_work(parameters)) {}

}  // namespace twocol
