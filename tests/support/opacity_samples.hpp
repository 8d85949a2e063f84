// Opacity in the terms of the published tables.
#pragma once

#include <cmath>
#include <span>

#include "io/tables/opacity_files.hpp"
#include "physics/microphysics.hpp"
#include "support/shared_data.hpp"

namespace twocol::testing {

inline Conditions cell_at(double log_temperature, double log_r, Composition composition) {
  return conditions(std::pow(10, log_r + 3 * log_temperature - 18), std::pow(10, log_temperature),
                    composition);
}

inline double log_kappa(const Opacity& opacity, double log_temperature, double log_r,
                        Composition composition) {
  return std::log10(opacity.at(cell_at(log_temperature, log_r, composition)).rosseland.value);
}

/// In dex.
inline double rms_difference(const Opacity& a, const Opacity& b,
                             std::span<const Conditions> cells) {
  double sum = 0;
  for (const Conditions& cell : cells) {
    sum += std::pow(std::log10(a.at(cell).rosseland.value / b.at(cell).rosseland.value), 2);
  }
  return std::sqrt(sum / static_cast<double>(cells.size()));
}

inline const OpacityTables& gn93_tables() {
  static const OpacityTables tables = read_opacity_tables(
      {shared_path("data/opacity/opal/GN93hz"), shared_path("data/opacity/f05_gn93")});
  return tables;
}

}  // namespace twocol::testing
