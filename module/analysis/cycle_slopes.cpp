#include "analysis/cycle_slopes.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/band_results.hpp"
#include "analysis/cycle_results.hpp"
#include "analysis/pulsation_results.hpp"
#include "solver/setup/parameter_table.hpp"

namespace twocol {
namespace {

bool has_slope(const Quantity& quantity) {
  const std::string& name = quantity.name;
  const auto starts = [&](const char* prefix) { return name.starts_with(prefix); };
  return name == "orbit_period" || name.ends_with("_amplitude") ||
         std::ranges::any_of(std::array{"light_", "velocity_", "band_", "sample_magnitude",
                                        "sample_lum", "sample_radi", "sample_teff"},
                             starts);
}

/// Those of the cycle that has gone `step` along the slope by its parameter number k.
Results results_along(Pulsation run, Orbit orbit, Parameters star, const Bands* table,
                      std::size_t k, double step) {
  const OrbitSlopes& slopes = orbit.slopes;
  const double stretch = 1 + step * slopes.period[k] / orbit.period;
  for (std::size_t j = 0, place = k * run.time.size(); j < run.time.size(); ++j, ++place) {
    run.time[j] *= stretch;
    run.luminosity[j] += step * slopes.luminosity[place];
    run.radius[j] += step * slopes.radius[place];
    run.velocity[j] += step * slopes.velocity[place];
  }
  // Not by set_parameter(), since the value may be at the end of its range.
  const auto* member =
      std::get_if<double Parameters::*>(&find_parameter(slopes.parameters[k]).member);
  if (member != nullptr) star.** member *= std::exp(step);
  orbit.period *= stretch;
  run.orbit = orbit;

  Results all = pulsation_results(run);
  for (const Results& more : {band_results(run, star, table), orbit_results(orbit)}) {
    all.insert(all.end(), more.begin(), more.end());
  }
  std::erase_if(all, std::not_fn(has_slope));
  return all;
}

}  // namespace

Results slope_results(const Pulsation& run, const Parameters& star, const Bands* table) {
  constexpr double step = 1e-6;
  Results slopes;
  for (std::size_t k = 0; run.orbit && k < run.orbit->slopes.parameters.size(); ++k) {
    const std::string& parameter = run.orbit->slopes.parameters[k];
    const Results behind = results_along(run, *run.orbit, star, table, k, -step);
    for (Quantity slope : results_along(run, *run.orbit, star, table, k, step)) {
      const std::vector<double>& less = find_result(behind, slope.name).values;
      for (std::size_t j = 0; j < less.size(); ++j) {
        double change = slope.values[j] - less[j];
        if (slope.units == "rad") change = std::remainder(change, 2 * constants::pi);
        slope.values[j] = change / (2 * step);
      }
      slope.long_name = "derivative of " + slope.name + " by ln(" + parameter + ")";
      slope.name += "_by_ln_" + parameter;
      slopes.push_back(std::move(slope));
    }
  }
  return slopes;
}

}  // namespace twocol
