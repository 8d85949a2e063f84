// Bolometric corrections from a table, whose rows need not fill a box.
#pragma once

#include <memory>

#include "pulsation/bands/bands.hpp"

namespace twocol {

struct BandRow {
  Photosphere where;
  std::vector<double> corrections;  // NaN for a hole
};

/// Interpolates along Teff by a monotone cubic, and linearly in gravity and metallicity. Beyond the
/// table its nearest edge stands in. It spans a hole, but does not claim to cover it. Each row
/// has a place of its own. Throws InputError if a band has too few values to interpolate.
std::shared_ptr<const Bands> tabulated_bands(std::vector<std::string> names,
                                             const std::vector<BandRow>& rows);

}  // namespace twocol
