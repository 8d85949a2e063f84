// The samples, cycles and Fourier parameters of a pulsation, by name.
#pragma once

#include "analysis/results.hpp"
#include "pulsation/light_curve.hpp"

namespace twocol {

Results pulsation_results(const Pulsation& run);

/// As scalars whose names start with that of the curve.
void append_fourier(Results& results, const std::string& curve, const char* units,
                    const FourierParameters& f);

}  // namespace twocol
