// Where an open base lies if twocol is left to choose, judged from a mixing-length envelope.
#pragma once

#include <vector>

#include "physics/microphysics.hpp"
#include "solver/setup/parameters.hpp"

namespace twocol {

/// Of the envelopes that serve as first guesses, in pressure scale heights.
inline constexpr double guessed_mixing_length = 1.7;

// The adiabat is settled once either of these is reached.
inline constexpr double adiabatic_mach = 0.02;
inline constexpr double adiabatic_temperature = 1e5;  // K

struct BaseChoice {
  Parameters star;     // with the base_temperature that puts the base there
  double temperature;  // that expected there
  bool is_deep;        // convection is expected to carry most of the flux at the base or far down

  /// Of the first guess. In a shallow zone the two columns carry far less than a mixing length.
  [[nodiscard]] double mixing_length() const { return is_deep ? guessed_mixing_length : 0; }
};

/// The best first: below the convection zone if its end can be followed, and inside it if it is
/// deep. Without `choose_base`, only the base that the parameters give.
/// Throws InputError if the star has no static envelope.
std::vector<BaseChoice> base_choices(const Parameters& parameters,
                                     const Microphysics& microphysics);

}  // namespace twocol
