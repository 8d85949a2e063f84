#include "pulsation/cycle/verdict.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "numerics/multipliers.hpp"

namespace twocol {
namespace {

std::complex<double> multiplier_at(const Orbit& orbit, std::size_t k) {
  return {orbit.multiplier_real[k], orbit.multiplier_imag[k]};
}

}  // namespace

// The errors in files of release 0.2.0 leave out that of its derivative, which was measured from
// 100 to 250 points.
double multiplier_margin(const Orbit& orbit, std::size_t k) {
  if (orbit.is_exact) return orbit.multiplier_error[k];
  const double coarseness = 100 / static_cast<double>(orbit.cut.size());
  const double by_points =
      alternates(orbit, k) ? 0.05 * coarseness * coarseness : 0.012 * coarseness;
  return std::max(orbit.multiplier_error[k], 0.012 + by_points);
}

CycleStability judge_multiplier(const Orbit& orbit, std::size_t k) {
  const double excess = std::abs(multiplier_at(orbit, k)) - 1;
  const double margin = multiplier_margin(orbit, k);
  if (excess < -margin) return CycleStability::stable;
  if (!orbit.is_exact && is_slow(multiplier_at(orbit, k))) {
    return excess <= 0 ? CycleStability::stable : CycleStability::undecided;
  }
  // What resembles no mode lives in a few cells at a front, and changes with the grid.
  const bool is_mode = orbit.multiplier_mode[k] >= 0;
  return is_mode && excess > margin ? CycleStability::unstable : CycleStability::undecided;
}

int growing_multiplier(const Orbit& orbit) {
  for (int k = 0; k < std::ssize(orbit.multiplier_real); ++k) {
    const std::complex<double> value = multiplier_at(orbit, k);
    const bool is_local = orbit.multiplier_mode[k] < 0 && (is_slow(value) || std::abs(value) > 1.5);
    if (orbit.is_exact && is_local) continue;
    // Release 0.2.0 could not tell a slow one from 1 more closely.
    const double limit = !orbit.is_exact && value.imag() == 0 && value.real() > 0 ? 1.05 : 1;
    const double doubt = orbit.multiplier_error[k] > 0.01 ? orbit.multiplier_error[k] : 0;
    if (std::abs(value) - doubt > limit) return k;
  }
  return -1;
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
