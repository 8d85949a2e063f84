// Stellingwerf's (1975, ApJ 195, 441) formula with an iron bump added, not yet calibrated.
#pragma once

#include <algorithm>
#include <cmath>

#include "physics/microphysics.hpp"

namespace twocol::opacity_law {

inline double log_opacity(Composition composition, double log_temperature, double log_r) {
  using std::pow;
  const double z = composition.z;
  const double y = std::max(1 - composition.x - z, 0.1);
  const double t = pow(10, log_temperature - 4);
  const double v = pow(10, 18 - log_r - 3 * log_temperature);
  const double saha = 4.01e-3 * pow(t, 1.5) * std::exp(-15.78 / t) * v / (composition.x + 0.01);
  const double ions = 2 / (1 + std::sqrt(1 + 4 / saha)) * (composition.x + 0.01);
  const double pe = 8.314e11 * t / v * (ions + 0.5 * y / (1 + pow(3.5 / t, 8)) + 3e-3 * z + 1e-7);
  const double z1 = 21 * z + 0.979;
  const double a = 1 / (10 * pow(t, 6) + 1 / ((6.294e-5 - 6e-5 * y) * pow(v, 0.35) * pow(t, 3.5) +
                                              1 / (760 * pow(t, 5) + 316 * pow(v, -0.175))));
  const double c =
      1780 * pow(t, 2.5) / z1 + 1 / (z1 * (3.53e6 * y - 3.0447e5) * pow(t, -10) +
                                     2.13e-3 * (105 * z + 0.895) * pow(v, 0.175) * pow(t, -4.5));
  const double bump = 1 + 120 * z * std::exp(-pow((log_temperature - 5.35) / 0.2, 2));
  return std::log10(1.3 * bump * pe *
                    (4.819e-13 * v / t + a + 1 / (4000 + 1 / (47.3 * pow(t, -8) + 1 / c))));
}

inline bool covers(Composition /*composition*/, double log_temperature, double log_r) {
  return log_temperature >= 3.6 && log_temperature <= 7 && log_r >= -7 && log_r <= -1;
}

}  // namespace twocol::opacity_law
