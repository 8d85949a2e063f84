// Steps in amplitude along the branch of orbits that repeat but for their growth g(A).
#pragma once

#include <algorithm>
#include <cmath>

#include "numerics/periodic_orbit.hpp"

namespace twocol {

class BranchWalk {
 public:
  explicit BranchWalk(const OrbitSearch& search) : search_(search) {}

  /// The relative change of the amplitude to make next.
  double swell_from(const OrbitProgress& now) {
    const double swell = std::max(std::clamp(towards_root(now), -reach_, reach_),
                                  std::min(search_.least_amplitude / now.amplitude - 1, reach_));
    // Steps that turn back shorten, which brackets the root where the growth is ragged.
    if (std::abs(swell) == reach_) {
      reach_ = swell * last_swell_ < 0 ? reach_ / 2 : std::min(1.3 * reach_, longest);
    }
    return last_swell_ = swell;
  }

  /// Whether g is negative all the way: under its tangent in A^2, or at its greatest.
  [[nodiscard]] bool has_no_root(const OrbitProgress& now) const {
    if (search_.linear_growth >= 0 || now.growth >= 0 || search_.seeks_threshold) return false;
    return (now.slope < 0 && now.growth < now.slope / 2) ||
           (reach_ < longest / 3 && now.growth + std::abs(now.slope) * longest < 0);
  }

 private:
  static constexpr double longest = 0.35;

  /// g is about linear in A^2. Where it slopes the wrong way, a root lies where the oscillator
  /// would go by itself, unless rest is stable: then there is one only beyond a greater g.
  [[nodiscard]] double towards_root(const OrbitProgress& now) const {
    if (search_.seeks_threshold ? now.slope > 0 : now.slope < 0) {
      return std::sqrt(std::max(1 - 2 * now.growth / now.slope, 0.0)) - 1;
    }
    return !search_.seeks_threshold && (now.growth > 0 || search_.linear_growth < 0) ? 1 : -1;
  }

  const OrbitSearch& search_;
  double reach_ = longest;
  double last_swell_ = 0;
};

}  // namespace twocol
