// The leading Floquet multipliers of a periodic orbit: what a lap does to each small disturbance.
#pragma once

#include <complex>
#include <vector>

#include "numerics/lap_response.hpp"

namespace twocol {

struct Multiplier {
  std::complex<double> value;  // of a conjugate pair, the upper one
  double error = 0;
  Eigen::VectorXcd shape;
  bool is_own = false;  // it carries the largest part of a change of the amplitude
};

/// Whether a disturbance changes without swinging, as the amplitude does.
[[nodiscard]] inline bool is_slow(std::complex<double> multiplier) {
  return std::abs(std::arg(multiplier)) < 0.05;
}

/// Those above 0.5, largest first. Many slow ones crowd just below 1; of those only the amplitude's
/// own is given. The response's space is enlarged until those near the unit circle are this
/// accurate, or for `most_sweeps`.
[[nodiscard]] std::vector<Multiplier> find_multipliers(LapResponse& response, double accuracy,
                                                       int most_sweeps);

}  // namespace twocol
