#include "pulsation/cycle/verdict.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "pulsation/cycle/floquet.hpp"

namespace twocol {
namespace {

CycleStability judge_multiplier(const Orbit& orbit, std::size_t k) {
  const std::complex multiplier(orbit.multiplier_real[k], orbit.multiplier_imag[k]);
  const double excess = std::abs(multiplier) - 1;
  const double margin = multiplier_margin(orbit, k);
  if (excess < -margin) return CycleStability::stable;

  // The amplitude and the envelope's heat return slowly and without swinging, so theirs crowd just
  // below 1. They decay, or the search would not have ended: one beyond 1 shows a poor derivative.
  if (std::abs(std::arg(multiplier)) < 0.05) {
    const bool is_sound = excess <= 0 && orbit.multiplier_error[k] < spoilt_multiplier_error;
    return is_sound ? CycleStability::stable : CycleStability::undecided;
  }
  // What resembles no mode lives in a few cells at a front, and changes with the grid.
  const bool is_mode = orbit.multiplier_mode[k] >= 0;
  return is_mode && excess > margin ? CycleStability::unstable : CycleStability::undecided;
}

}  // namespace

// Measured near the circle, from 100 to 250 points and from 150 to 400 steps, with the derivative's
// own error. A negative multiplier comes from a resonance, which makes it more sensitive.
double multiplier_margin(const Orbit& orbit, std::size_t k) {
  const bool doubles = orbit.multiplier_imag[k] == 0 && orbit.multiplier_real[k] < 0;
  const double coarseness = 100 / static_cast<double>(orbit.cut.size());
  const double by_points = doubles ? 0.05 * coarseness * coarseness : 0.012 * coarseness;
  return std::max(orbit.multiplier_error[k], 0.012 + by_points);
}

Verdict judge_stability(const Orbit& orbit) {
  Verdict worst;
  for (std::size_t k = 0; k < orbit.multiplier_real.size(); ++k) {
    const CycleStability stability = judge_multiplier(orbit, k);
    if (stability < worst.stability) worst = {stability, static_cast<int>(k)};
  }
  return worst;
}

}  // namespace twocol
