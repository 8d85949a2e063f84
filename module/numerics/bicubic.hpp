// Natural bicubic splines on uneven rectangular grids. They have continuous second derivatives
// everywhere, and level off beyond the grid.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace twocol {

/// One axis of a spline, with a look-up of the interval in constant time.
class BicubicAxis {
 public:
  /// Weights of (f, f') at knot `index` and (f, f') at the next, for the value and the slope.
  struct Stencil {
    std::size_t index = 0;
    std::array<double, 4> value{};
    std::array<double, 4> slope{};
  };

  /// Takes two or more ascending knots. At a distance d beyond either end, the spline has changed
  /// by its last slope times reach * tanh(d / reach).
  BicubicAxis(std::vector<double> knots, double reach) : knots_(std::move(knots)), reach_(reach) {
    assert(knots_.size() >= 2 && std::is_sorted(knots_.begin(), knots_.end()));
    for (std::size_t i = 1; i < size(); ++i)
      inverse_widths_.push_back(1 / (knots_[i] - knots_[i - 1]));
    const double range = knots_.back() - knots_.front();
    buckets_per_unit_ = std::min(
        2 * *std::max_element(inverse_widths_.begin(), inverse_widths_.end()), 4096 / range);
    buckets_.resize(bucket(knots_.back()) + 1);
    for (std::size_t i = 1; i + 1 < size(); ++i) {
      const auto after = static_cast<std::ptrdiff_t>(bucket(knots_[i]) + 1);
      if (buckets_.begin() + after != buckets_.end()) *(buckets_.begin() + after) = i;
    }
    for (std::size_t b = 1; b < buckets_.size(); ++b)
      buckets_[b] = std::max(buckets_[b], buckets_[b - 1]);
  }

  [[nodiscard]] std::size_t size() const { return knots_.size(); }

  [[nodiscard, gnu::always_inline]] Stencil locate(double x) const {
    if (!(std::isgreaterequal(x, knots_.front()) && std::isless(x, knots_.back())))
      return beyond(x);
    std::size_t i = buckets_[bucket(x)];
    while (x >= knots_[i + 1]) ++i;
    const double a = x - knots_[i];
    const double t = a * inverse_widths_[i];
    const double s = 1 - t;
    const double rise = t * t * (3 - 2 * t);  // cubic Hermite basis
    const double rate = 6 * t * s * inverse_widths_[i];
    return {i,
            {1 - rise, a * s * s, rise, -a * t * s},
            {-rate, s * (1 - 3 * t), rate, t * (3 * t - 2)}};
  }

  /// Slopes at the knots of the natural splines through each column of `values`.
  [[nodiscard]] Eigen::MatrixXd slopes(const Eigen::MatrixXd& values) const {
    // Equal curvature on both sides of each knot is a tridiagonal system; solve it by elimination.
    const Eigen::Index n = values.rows();
    Eigen::MatrixXd result = Eigen::MatrixXd::Zero(n, values.cols());
    Eigen::VectorXd upper(n);
    for (Eigen::Index i = 0; i < n; ++i) {
      const auto knot = static_cast<std::size_t>(i);
      const double left = i > 0 ? inverse_widths_[knot - 1] : 0;
      const double right = i + 1 < n ? inverse_widths_[knot] : 0;
      double pivot = 2 * (left + right);
      if (i + 1 < n) result.row(i) = 3 * right * right * (values.row(i + 1) - values.row(i));
      if (i > 0) {
        result.row(i) +=
            3 * left * left * (values.row(i) - values.row(i - 1)) - left * result.row(i - 1);
        pivot -= left * upper(i - 1);
      }
      result.row(i) /= pivot;
      upper(i) = right / pivot;
    }
    for (Eigen::Index i = n - 2; i >= 0; --i) result.row(i) -= upper(i) * result.row(i + 1);
    return result;
  }

 private:
  [[nodiscard]] std::size_t bucket(double x) const {
    return static_cast<std::size_t>(static_cast<int>((x - knots_.front()) * buckets_per_unit_));
  }

  [[nodiscard]] Stencil beyond(double x) const {
    const bool below = std::isless(x, knots_.front());
    const double t = std::tanh((x - (below ? knots_.front() : knots_.back())) / reach_);
    if (below) return {0, {1, reach_ * t, 0, 0}, {0, 1 - t * t, 0, 0}};
    return {size() - 2, {0, 0, 1, reach_ * t}, {0, 0, 0, 1 - t * t}};
  }

  std::vector<double> knots_;
  double reach_;
  std::vector<double> inverse_widths_;
  double buckets_per_unit_ = 0;
  std::vector<std::size_t> buckets_;  // the first interval that meets each of many equal buckets
};

/// A function f(x, y). The axes are kept by the caller, so that many splines can share a look-up.
class BicubicSpline {
 public:
  struct Point {
    double value = 0;
    double d_x = 0;
    double d_y = 0;
  };

  BicubicSpline() = default;

  /// `values` has a row for each knot of x and a column for each knot of y.
  BicubicSpline(const BicubicAxis& x, const BicubicAxis& y, const Eigen::MatrixXd& values)
      : nodes_(2 * values.rows(), 2 * values.cols()) {
    const Eigen::MatrixXd d_x = x.slopes(values);
    const Eigen::MatrixXd d_y = y.slopes(values.transpose()).transpose();
    const Eigen::MatrixXd d_xy = x.slopes(d_y);
    for (Eigen::Index j = 0; j < values.cols(); ++j) {
      for (Eigen::Index i = 0; i < values.rows(); ++i) {
        nodes_.block<2, 2>(2 * i, 2 * j) << values(i, j), d_y(i, j), d_x(i, j), d_xy(i, j);
      }
    }
  }

  /// The data around a point. The patch of a sum of splines is the sum of their patches.
  [[nodiscard]] auto patch(const BicubicAxis::Stencil& x, const BicubicAxis::Stencil& y) const {
    return nodes_.block<4, 4>(static_cast<Eigen::Index>(2 * x.index),
                              static_cast<Eigen::Index>(2 * y.index));
  }

  template <class Patch>
  [[gnu::always_inline]] static Point within(const Patch& patch, const BicubicAxis::Stencil& x,
                                             const BicubicAxis::Stencil& y) {
    const auto combine =
        [](const auto& f, const std::array<double, 4>& weight) __attribute__((always_inline)) {
      return weight[0] * f(0) + weight[1] * f(1) + (weight[2] * f(2) + weight[3] * f(3));
    };
    const auto column = [&](int j) { return patch.col(j); };
    const Eigen::Vector4d along = combine(column, y.value);
    const Eigen::Vector4d across = combine(column, y.slope);
    return {combine(along, x.value), combine(along, x.slope), combine(across, x.value)};
  }

  [[nodiscard]] Point at(const BicubicAxis::Stencil& x, const BicubicAxis::Stencil& y) const {
    return within(patch(x, y), x, y);
  }

 private:
  Eigen::MatrixXd nodes_;  // a block [f, f_y; f_x, f_xy] for each point of the grid
};

}  // namespace twocol
