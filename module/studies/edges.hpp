// Takes one star through the instability strip, and finds where its modes start and stop growing.
#pragma once

#include "solver/envelope.hpp"
#include "studies/findings.hpp"

namespace twocol {

/// The star of these parameters at any Teff from `coolest` to `hottest`, in K. `converged` says
/// that each mode has both edges, or never grows. Then, for the fundamental and the first overtone:
/// blue_teff_0, red_teff_0, blue_period_days_0, red_period_days_0, greatest_growth_0, and so on.
/// The warnings are those of the models at the edges. Throws InputError or Stopped.
Findings find_edges(const Parameters& star, const Microphysics& matter, double coolest,
                    double hottest, const Observer& observer);

}  // namespace twocol
