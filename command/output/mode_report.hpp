// Linear modes, for `twocol modes`.
#pragma once

#include <string>

#include "output/report.hpp"

namespace twocol::command {

constexpr int most_modes = 10;  // of twocol_find_modes

struct ModeReport {
  Json modes = Json::array();  // fundamental first
  std::string diagnosis;       // why there are fewer than were asked for
};

/// Finds the modes below the first that cannot be identified, and leaves them in the results.
ModeReport find_modes(Envelope& envelope, int count);

}  // namespace twocol::command
