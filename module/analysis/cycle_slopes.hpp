// The derivatives of a limit cycle's results.
#pragma once

#include "analysis/results.hpp"
#include "pulsation/bands/bands.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

/// NAME_by_ln_PARAMETER, for the period, the curves and their figures, and each parameter by which
/// the cycle was differentiated. `table` may be null.
Results slope_results(const Pulsation& run, const Parameters& star, const Bands* table);

}  // namespace twocol
