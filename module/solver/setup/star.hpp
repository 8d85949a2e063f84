// The scales of a star, and the constants of the equations that follow from the parameters.
#pragma once

#include "physics/microphysics.hpp"
#include "scheme/coefficients.hpp"
#include "solver/setup/parameters.hpp"

namespace twocol {

struct Star {
  explicit Star(const Parameters& parameters);

  double radius;          // of the photosphere, cm
  double gravity;         // there, cm s^-2
  double scale_height;    // H_p0 = k Teff / (mu m_u g), with mu of the neutral gas; cm
  double sound_speed;     // isothermal, sqrt(g H_p0); cm s^-1
  double dynamical_time;  // sqrt(R^3 / GM), s
  double cells;           // N
};

/// All but the outer pressure and the base's radius, mass and velocity.
Coefficients coefficients_for(const Parameters& parameters);

inline Composition composition_of(const Parameters& parameters) {
  return {parameters.x, parameters.z};
}

}  // namespace twocol
