#include "physics/formula_opacity.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "physics/opacity_composition.hpp"
#include "physics/opacity_law.hpp"

namespace twocol {
namespace {

constexpr opacity_law::Coefficients calibrated{
#include "opacity_law/coefficients.inc"
};

/// Appends knots a `step` apart, up to `last`.
void extend(std::vector<double>& knots, double last, double step) {
  const double first = knots.back();
  const long count = std::lround((last - first) / step);
  for (long i = 1; i <= count; ++i) knots.push_back(first + step * static_cast<double>(i));
}

/// The knots with the nearest moved to `value`, so that one sampling serves the usual composition.
std::vector<double> through(double value, std::vector<double> knots) {
  *std::min_element(knots.begin(), knots.end(), [value](double a, double b) {
    return std::abs(a - value) < std::abs(b - value);
  }) = value;
  return knots;
}

}  // namespace

OpacitySource formula_source(Composition composition) {
  require_mass_fractions(composition);
  OpacitySource source;
  source.log_temperature = {3.2};
  extend(source.log_temperature, 4.8, 0.025);
  extend(source.log_temperature, 7.0, 0.05);
  extend(source.log_temperature, 8.0, 0.1);
  source.log_r = {-8};
  extend(source.log_r, 1, 0.5);
  for (const double z :
       through(composition.z, {0, 1e-4, 3e-4, 1e-3, 2e-3, 4e-3, 0.01, 0.02, 0.03, 0.05, 0.1})) {
    for (const double x :
         through(composition.x, {0, 0.03, 0.1, 0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 1})) {
      source.compositions.push_back({x, z});
    }
  }
  source.table = [grid = source](std::size_t node) {
    std::vector<double> values;
    for (const double log_temperature : grid.log_temperature) {
      for (const double log_r : grid.log_r) {
        values.push_back(
            opacity_law::log_opacity(calibrated, grid.compositions[node], log_temperature, log_r));
      }
    }
    return values;
  };
  source.covers = [](std::size_t, Composition local, double log_temperature, double log_r) {
    return opacity_law::covers(local, log_temperature, log_r);
  };
  return source;
}

std::string formula_description() {
  return "built-in formula (fitted to OPAL and Ferguson tables, GN93 mixture)";
}

std::shared_ptr<const Opacity> formula_opacity(Composition composition) {
  return spline_opacity(formula_source(composition), composition, formula_description());
}

}  // namespace twocol
