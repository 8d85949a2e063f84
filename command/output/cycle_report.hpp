// A limit cycle and its light curves, as JSON and as a summary.
#pragma once

#include "output/report.hpp"

namespace twocol::command {

struct CycleTask {
  int mode = 0;
  const Envelope* neighbour = nullptr;
  bool seeks_threshold = false;
  std::vector<std::string> varied;  // the parameters by which it is differentiated
};

/// Solves for it. If there is none, `converged` is false, `diagnosis` says why, and the figures are
/// null. `neighbour` may be null.
Json find_cycle(Envelope& envelope, const CycleTask& task);

/// For each band, the amplitude and Fourier parameters of the last cycle. Empty without one.
Json bands_report(const Envelope& envelope, const std::string& suffix = "");
void print_bands(const Json& bands);

void print_cycle_summary(const Json& report);

}  // namespace twocol::command
