#include "pulsation/cycle/step_loss.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/error.hpp"

namespace twocol {
namespace {

constexpr double slight_loss = 0.03;  // of the growth
constexpr double brisk_growth = 1e-3;

}  // namespace

// Each overtone grows or decays up to ten times as fast as the mode before it.
double growth_scale(const Parameters& star, const Model& rest, int mode, const LinearMode& linear) {
  double scale = std::abs(linear.growth()) / 2;
  try {
    for (int k = 1; k <= 2 && scale < brisk_growth && mode + k < most_modes; ++k) {
      const double growth = linear_modes(star, rest, mode + k, mode + k).front().growth();
      scale = std::max(scale, std::abs(growth) / 2 / std::pow(10, k));
    }
  } catch (const ConvergenceError&) {  // only a strongly damped mode is hard to find
    return brisk_growth;
  }
  return scale;
}

// N steps take (2 theta - 1) (2 pi)^4 / 4 N^3 of the amplitude.
double gentle_centring(const Parameters& star, double scale) {
  constexpr double least = 0.52;  // still damps the radiation's transients within a period
  const double by_backward =
      std::pow(2 * constants::pi, 4) / 4 / std::pow(star.steps_per_period, 3);
  if (scale > slow_growth) return star.time_centring;
  return std::min(star.time_centring, std::max(0.5 + slight_loss * scale / by_backward / 2, least));
}

double loss_to_make_up(const Tape& tape, double growth, double scale) {
  const std::complex<double> sigma(0, 2 * constants::pi / tape.duration());
  std::complex<double> value = 1;
  std::complex<double> slope = 0;
  for (const auto& [state, length, time] : tape.frames) {
    if (length == 0) continue;
    const double rate = time.rate[conserved::momentum];
    const auto reference = value + time.slope_span * slope + time.derivative_span * sigma * value;
    const auto next = reference * rate / (rate - sigma);
    slope = (next - value) / length;
    value = next;
  }
  const double loss = 1 - std::abs(value);
  if (scale <= slow_growth) return loss;
  return loss * std::clamp(5 * loss / std::abs(growth) - 0.5, 0.0, 1.0);
}

}  // namespace twocol
