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

/// That member alone.
double mean_velocity(const Assembler& terms, const Coefficients& constants, int face);

/// The same between the faces, as at the photosphere.
double mean_velocity_at(const Assembler& terms, const Coefficients& constants, const State& state,
                        double radius);

/// The energy that enters and leaves the envelope: in erg/s, or summed over time in erg.
namespace exchange {
inline constexpr int received = 0;      // as luminosity, at the base
inline constexpr int base_work = 1;     // done on the envelope
inline constexpr int host_heat = 2;     // added by profile coupling
inline constexpr int radiated = 3;      // at the surface
inline constexpr int surface_work = 4;  // done by the envelope
inline constexpr int count = 5;
}  // namespace exchange
using Exchange = std::array<double, exchange::count>;

/// All but the host's heat, for the state last given to Assembler::evaluate().
Exchange boundary_power(const Assembler& terms, const Coefficients& constants);

/// Internal, radiative, gravitational and kinetic, in erg.
double total_energy(const Coefficients& constants, const std::vector<Conserved>& zones);

/// The greatest convective luminosity of the state last evaluated, over that of the base.
double peak_convective_flux(const Assembler& assembler, const Coefficients& constants);

}  // namespace twocol
