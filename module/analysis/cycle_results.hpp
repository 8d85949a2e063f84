// What a periodic orbit adds to the results, and a pulsation's light in bands.
#pragma once

#include "analysis/results.hpp"
#include "pulsation/bands/bands.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

Results orbit_results(const Orbit& orbit);

/// In V and I, and in the bands of `table`, which may be null and whose names prevail.
Results band_results(const Pulsation& run, const Parameters& star, const Bands* table);

}  // namespace twocol
