// Newton's method for a periodic orbit, continued in its amplitude until that no longer grows.
#pragma once

#include <functional>
#include <optional>

#include "numerics/lap_response.hpp"

namespace twocol {

/// What a lap has shown. Lengths are relative to the orbit's offset from rest.
struct OrbitProgress {
  int lap = 0;
  double amplitude = 0;
  double mismatch = 1;
  double growth = 0;      // of the amplitude in a lap, once all else has settled
  double slope = 0;       // of that, with ln(amplitude)
  double lost = 0;        // as in a Lap; the growth makes up for it
  double correction = 1;  // the length of Newton's step
};

struct OrbitSearch {
  double tolerance = 1e-3;  // of the correction
  /// A rough map has no exact root. While the corrections stay below this without vanishing, the
  /// tolerance rises towards it.
  double loosest_tolerance = 0;
  int most_laps = 25;
  /// Of a vanishing amplitude. If that decays, larger ones are searched for one that grows.
  double linear_growth = 1;
  /// How large growths are at least, which sets the accuracy that they need.
  double growth_scale = 0.01;
  /// Directions that take more laps than the inverse of this to settle, need not.
  double least_damping = 1e-3;
  /// The orbit below the start from which amplitudes flee to either side.
  bool seeks_threshold = false;
  double least_amplitude = 0;  // at which it is held if it still decays
  /// The response of a similar oscillator with the same vectors. No lap is then linearised.
  LapResponse* guide = nullptr;
  std::function<void(const OrbitProgress&)> observer = {};
};

struct OrbitOutcome {
  enum Status { found, decays, held, restless };

  Status status = restless;
  OrbitProgress last;
  double greatest_amplitude = 0;
  std::optional<LapResponse> response = {};  // of the last lap, unless there was a guide
};

/// If an orbit is found, the oscillator's last lap is that. Throws what the first lap throws, or
/// what several have.
OrbitOutcome find_periodic_orbit(Oscillator& oscillator, const OrbitSearch& search);

}  // namespace twocol
