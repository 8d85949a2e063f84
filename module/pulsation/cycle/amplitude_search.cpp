#include "pulsation/cycle/amplitude_search.hpp"

#include <algorithm>
#include <cmath>

namespace twocol {

AmplitudeSearch::Advice AmplitudeSearch::advise(double amplitude, double growth, double noise) {
  constexpr double longest_rise = 0.2;
  constexpr double longest_fall = 0.35;
  const double squared = amplitude * amplitude;
  const bool has_point = amplitude_ >= 0;
  const bool gives_slope = has_point && std::abs(amplitude - amplitude_) > 0.01 * amplitude &&
                           std::abs(growth - growth_) > 2 * (noise + noise_);
  if (gives_slope) {
    slope_ = (growth - growth_) / (squared - amplitude_ * amplitude_);
    is_local_ = amplitude_ > 0;
  }
  if (gives_slope || !has_point ||
      (std::abs(amplitude / amplitude_ - 1) < 0.01 && noise < noise_)) {
    amplitude_ = amplitude;
    growth_ = growth;
    noise_ = noise;
  }

  // Shocks make the growth fall faster than the square, so the way up from rest is overestimated.
  const double slope = slope_ * squared * (is_local_ || growth < 0 ? 1 : 2.5);
  if (slope >= 0) {
    return {std::abs(growth) < noise ? 0 : (growth > 0 ? longest_rise : -longest_fall), 1};
  }
  const double trust = growth * growth / (growth * growth + noise * noise);
  const double whole = std::sqrt(std::max(1 - growth / slope, 0.0)) - 1;
  return {std::clamp(trust * whole, -longest_fall, longest_rise),
          std::abs(whole) + noise / (-2 * slope)};
}

}  // namespace twocol
