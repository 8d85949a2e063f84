// What a periodic orbit adds to the results.
#pragma once

#include "analysis/results.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

Results orbit_results(const Orbit& orbit);

}  // namespace twocol
