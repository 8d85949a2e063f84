// The samples, cycles and Fourier parameters of a pulsation, by name.
#pragma once

#include "analysis/results.hpp"
#include "pulsation/pulsation.hpp"

namespace twocol {

Results pulsation_results(const Pulsation& run);

}  // namespace twocol
