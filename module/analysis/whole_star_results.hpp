// What is reported of a whole star: its seam, and its modes.
#pragma once

#include "analysis/warnings.hpp"
#include "coupling/whole_star.hpp"
#include "pulsation/whole_modes.hpp"

namespace twocol {

Results seam_results(const WholeStar& star);

/// From results that may hold those of a seam.
std::vector<Warning> seam_warnings(const Results& results);

/// As mode_results(), with the profiles on the faces of `shown`, which may reach below the seam.
Results whole_mode_results(const WholeStar& star, const std::vector<WholeMode>& modes,
                           const State& shown);

}  // namespace twocol
