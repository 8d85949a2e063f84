// Local mixing-length theory (Kippenhahn, Weigert & Weiss 2012, Ch. 7).
// This is the theory of Böhm-Vitense as Cox & Giuli give it, which MESA uses by default. It makes
// first guesses, and the result equivalent_alpha; the two columns' solution does not depend on it.
#pragma once

#include <cmath>

#include "physics/gas_with_radiation.hpp"

namespace twocol {

struct LocalConvection {
  double nabla;  // dln(T)/dln(P)
  double speed;  // cm s^-1
};

/// `alpha` is the mixing length in pressure scale heights; zero leaves the layer radiative.
inline LocalConvection mixing_length_convection(const Conditions& cell,
                                                const GasWithRadiation& matter, double opacity,
                                                double gravity, double nabla_radiative,
                                                double alpha) {
  const double excess = nabla_radiative - matter.nabla_ad;
  if (alpha == 0 || excess <= 0) return {nabla_radiative, 0};

  const double scale_height = matter.pressure / (cell.density * gravity);
  const double length = alpha * scale_height;
  const double buoyancy = std::sqrt(gravity * matter.expansion / (8 * scale_height));
  const double u = 3 * constants::light_speed * radiation_density(cell.temperature) /
                   (cell.temperature * cell.density * cell.density * matter.heat_capacity *
                    opacity * length * length * buoyancy);

  // y^3 + (8u/9) (y^2 + 2uy - excess) = 0, for y^2 = nabla - nabla of the element.
  // The cubic is convex, so Newton's method descends on the root from above.
  const double a = 8 * u / 9;
  double y = std::fmin(std::cbrt(a * excess), excess / (2 * u));
  for (double step = y; step > 1e-10 * y; y -= step) {
    step = (y * y * y + a * (y * y + 2 * u * y - excess)) / (3 * y * y + 2 * a * (y + u));
  }
  return {matter.nabla_ad + y * y + 2 * u * y, length * buoyancy * y};
}

}  // namespace twocol
