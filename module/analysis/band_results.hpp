// A star's light in bands.
#pragma once

#include "analysis/results.hpp"
#include "pulsation/bands/bands.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

/// In V and I, and in the bands of `table`, which may be null and whose names prevail.
Results band_results(const Pulsation& run, const Parameters& star, const Bands* table);

/// The magnitudes of the star whose other results are `structure`.
Results static_band_results(const Results& structure, const Parameters& star, const Bands& bands);

}  // namespace twocol
