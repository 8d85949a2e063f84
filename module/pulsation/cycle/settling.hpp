// Decides when the laps of a search have become the limit cycle.
#pragma once

#include "pulsation/cycle/corrector.hpp"

namespace twocol {

class Settling {
 public:
  /// Call it for each lap that had all its steps. `light` is the first Fourier amplitude of that
  /// lap's light curve, and `lap` counts the rough ones too.
  bool has_converged(const Finding& finding, double light, int lap);

 private:
  double last_light_ = 0;
  int calm_laps_ = 0;
};

}  // namespace twocol
