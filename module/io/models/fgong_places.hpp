// Where FGONG keeps what (Christensen-Dalsgaard 2015, File formats for model comparisons).
#pragma once

#include <cstddef>

namespace twocol::fgong {

namespace global {
enum : std::size_t {
  mass,
  radius,
  luminosity,
  z,
  x,
  pressure_bend = 10,  // R^2 P'' / P at the centre
  density_bend,
  teff = 13,
  gravitation,
  count
};
}  // namespace global

namespace variable {
enum : std::size_t {
  radius,
  ln_q,
  temperature,
  pressure,
  density,
  x,
  luminosity,
  opacity,
  burning,
  gamma1,
  nabla_ad,
  expansion,
  heat_capacity,
  stratification = 14,  // A* = r N^2 / g
  z = 16,
  depth,  // R - r
  count = 40
};
}  // namespace variable

}  // namespace twocol::fgong
