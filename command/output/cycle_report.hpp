// A limit cycle and its light curves, as JSON and as a summary.
#pragma once

#include "output/report.hpp"

namespace twocol::command {

/// Solves for it. If there is none, `converged` is false, `diagnosis` says why, and the figures are
/// null. `neighbour` may be null.
Json find_cycle(Envelope& envelope, int mode, const Envelope* neighbour);

/// For each band, the amplitude and Fourier parameters of the last cycle. Empty without one.
Json bands_report(const Envelope& envelope);
void print_bands(const Json& bands);

void print_cycle_summary(const Json& report);

}  // namespace twocol::command
