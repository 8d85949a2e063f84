// The one evaluator behind the tables and the formula: a bicubic spline of log kappa in log T and
// log R, through one source of data or through two joined in temperature.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "physics/microphysics.hpp"

namespace twocol {

/// Tables on one grid, for one or more compositions. They are asked for only when needed.
struct OpacitySource {
  std::vector<double> log_temperature;
  std::vector<double> log_r;
  std::vector<Composition> compositions;
  /// log kappa for compositions[node]: a row for each temperature, with no gaps.
  std::function<std::vector<double>(std::size_t node)> table;
  /// Whether the data can be trusted at a point, `node` being a table that is used there.
  std::function<bool(std::size_t node, Composition, double log_temperature, double log_r)> covers;
};

/// The range of log T over which a cool source gives way to a hot one.
struct BlendWindow {
  double begin = 0;
  double end = 0;
};

/// Cells of the `usual` composition take one look-up; others take one for each table involved.
std::shared_ptr<const Opacity> spline_opacity(OpacitySource source, Composition usual,
                                              std::string description);
std::shared_ptr<const Opacity> blended_opacity(OpacitySource cool, OpacitySource hot,
                                               BlendWindow window, Composition usual,
                                               std::string description);

}  // namespace twocol
