// Linear modes, for `twocol modes`.
#pragma once

#include <string>

#include "output/report.hpp"

namespace twocol::command {

constexpr int most_modes = 10;         // of twocol_find_modes
constexpr int most_whole_modes = 100;  // the same with an interior

struct ModeReport {
  Json modes = Json::array();  // fundamental first
  std::string diagnosis;       // why there are fewer than were asked for
};

/// Finds the modes below the first that cannot be identified, and leaves them in the results.
ModeReport find_modes(Envelope& envelope, int count);

/// The results of a whole star's seam; empty if the modes are the envelope's alone.
Json seam_report(const Envelope& envelope);

/// A line on those, or on the same findings.
std::string seam_text(const Json& seam);

}  // namespace twocol::command
