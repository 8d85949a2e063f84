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
  double correction = 1;  // the length of Newton's step
  Eigen::Index vectors = 0;
};

struct OrbitSearch {
  double tolerance = 1e-3;  // of the correction
  int most_laps = 25;
  double least_amplitude = 0;  // at which it is held if it still decays
  std::function<void(const OrbitProgress&)> observer = {};
};

struct OrbitOutcome {
  enum Status { found, held, restless };

  Status status = restless;
  OrbitProgress last;
  std::optional<LapResponse> response = {};  // of a lap near the last
};

/// If an orbit is found, the oscillator's last lap is that. Throws what the first lap throws.
OrbitOutcome find_periodic_orbit(Oscillator& oscillator, const OrbitSearch& search);

}  // namespace twocol
