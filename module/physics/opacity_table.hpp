// Rosseland means as they are published: log kappa against log T and log R, in base 10 and cgs,
// with R = rho / (T / 1e6 K)^3.
#pragma once

#include <string>
#include <vector>

#include "physics/microphysics.hpp"

namespace twocol {

/// The table for one composition.
struct OpacityTable {
  Composition composition;
  std::vector<double> log_temperature;  // ascending
  std::vector<double> log_r;            // ascending
  std::vector<double> log_opacity;      // a row for each temperature, with NaN where data lack
};

/// Tables of one mixture of metals on one grid, each for another composition.
struct OpacityTableSet {
  std::string name;  // the kind, mixture and origin, for messages and output
  std::vector<OpacityTable> tables;
};

/// Either set may be empty.
struct OpacityTables {
  OpacityTableSet cool;  // with molecules, such as Ferguson's
  OpacityTableSet hot;   // for the interior, such as OPAL's
};

}  // namespace twocol
