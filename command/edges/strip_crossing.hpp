// Takes one star through the instability strip, and finds where its modes start and stop growing.
#pragma once

#include <map>

#include "input/settings.hpp"
#include "output/report.hpp"

namespace twocol::command {

struct StripCrossing {
  /// For the fundamental and the first overtone: `mode`, `blue_teff`, `red_teff`, their
  /// `_period_days`, and `greatest_growth`. An edge that was not found is null.
  std::vector<Json> modes;
  std::map<std::string, std::string> warnings;  // by name, of the models at the edges
  bool is_complete = true;                      // each mode has both edges, or never grows
};

/// The settings give all but Teff.
StripCrossing cross_strip(const Settings& settings, double coolest, double hottest);

}  // namespace twocol::command
