// The energy that crosses a face, by the way in which it is carried.
#pragma once

#include "scheme/assembler.hpp"

namespace twocol {

/// In erg/s, and relative to the mean mass flow, so that pulsation itself carries nothing.
struct Transport {
  double radiative = 0;
  double internal = 0;       // of gas and radiation, with the flow
  double kinetic = 0;        // of the radial motion
  double work = 0;           // against gas, radiation and viscous pressure
  double horizontal = 0;     // kinetic energy of the horizontal motion, by flow and friction
  double mean_velocity = 0;  // of the mean mass flow, cm s^-1

  /// As the paper defines it.
  [[nodiscard]] double convective() const { return internal + kinetic + work; }
  [[nodiscard]] double total() const { return radiative + convective() + horizontal; }
};

/// For the state last given to Assembler::evaluate().
Transport transport(const Assembler& terms, const Coefficients& constants, int face);

}  // namespace twocol
