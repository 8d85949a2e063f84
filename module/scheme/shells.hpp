// The geometry of a state, for code outside the kernels.
#pragma once

#include "physics/constants.hpp"
#include "scheme/coefficients.hpp"
#include "scheme/state.hpp"

namespace twocol {

inline double sphere_area(double radius) { return 4 * constants::pi * radius * radius; }

inline double shell_volume(double inner, double outer) {
  return 4 * constants::pi / 3 * (outer - inner) * (outer * outer + outer * inner + inner * inner);
}

inline double cell_width(const State& state, std::size_t zone) {
  return zone == 0 ? 0 : state[zone][unknown::radius] - state[zone - 1][unknown::radius];
}

inline double cell_radius(const State& state, std::size_t zone) {
  return state[zone][unknown::radius] - cell_width(state, zone) / 2;
}

/// The mean over the sphere of an unknown of the columns.
inline double column_mean(const Coefficients& constants, const Block& zone, int name) {
  return constants.fraction[up] * zone[name + up] + constants.fraction[down] * zone[name + down];
}

/// That of the mean mass flow, where the columns cross the base.
inline double base_velocity(const Coefficients& constants, const State& state) {
  const Block& base = state.front();
  const double share = constants.fraction[down] * base[unknown::density + down] /
                       column_mean(constants, base, unknown::density);
  const double slip = base[unknown::velocity + up] - base[unknown::velocity + down];
  return base[unknown::velocity + up] - (constants.open_base ? share * slip : 0);
}

inline double cell_mass(const Coefficients& constants, const State& state, std::size_t zone) {
  if (zone == 0) return 0;
  return column_mean(constants, state[zone], unknown::density) *
         shell_volume(state[zone - 1][unknown::radius], state[zone][unknown::radius]);
}

/// Makes mass_above agree with the densities.
inline void integrate_mass(const Coefficients& constants, State& state) {
  double above = 0;
  for (std::size_t i = state.size(); i-- > 0;) {
    state[i][unknown::mass_above] = above;
    above += cell_mass(constants, state, i);
  }
}

}  // namespace twocol
