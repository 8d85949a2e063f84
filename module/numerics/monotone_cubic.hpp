// Interpolation that makes no new extrema (Steffen 1990, A&A 239, 443).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace twocol {

class MonotoneCubic {
 public:
  /// `x` rises strictly and has at least two entries.
  MonotoneCubic(std::vector<double> x, std::vector<double> y)
      : x_(std::move(x)), y_(std::move(y)), slope_(x_.size()) {
    slope_.front() = secant(0);
    slope_.back() = secant(x_.size() - 2);
    for (std::size_t i = 1; i + 1 < x_.size(); ++i) {
      const double left = secant(i - 1);
      const double right = secant(i);
      if ((left > 0) != (right > 0)) continue;
      const double weight = (x_[i + 1] - x_[i]) / (x_[i + 1] - x_[i - 1]);
      const double parabola = weight * left + (1 - weight) * right;
      slope_[i] = std::copysign(
          std::min({2 * std::abs(left), 2 * std::abs(right), std::abs(parabola)}), left);
    }
  }

  /// Beyond the ends the value stays constant.
  [[nodiscard]] double operator()(double x) const {
    if (x <= x_.front()) return y_.front();
    if (x >= x_.back()) return y_.back();
    const std::size_t i = std::upper_bound(x_.begin(), x_.end(), x) - x_.begin() - 1;
    const double t = (x - x_[i]) / (x_[i + 1] - x_[i]);
    const double mean = secant(i);
    const double bend = (1 - t) * ((1 - t) * (slope_[i] - mean) - t * (slope_[i + 1] - mean));
    return y_[i] + (x - x_[i]) * (mean + bend);
  }

 private:
  [[nodiscard]] double secant(std::size_t i) const {
    return (y_[i + 1] - y_[i]) / (x_[i + 1] - x_[i]);
  }

  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> slope_;
};

}  // namespace twocol
