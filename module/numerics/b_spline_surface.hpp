// Tensor products of quintic B-splines. Axes and coefficients are kept apart, so that many
// functions can share one grid and be blended before they are evaluated.
#pragma once

#include <Eigen/Core>
#include <utility>

#include "numerics/b_spline.hpp"

namespace twocol {

/// A function of x and y at one point, with its partial derivatives up to the third.
struct Partials {
  double f = 0;
  double x = 0, y = 0;
  double xx = 0, xy = 0, yy = 0;
  double xxx = 0, xxy = 0, xyy = 0, yyy = 0;
};

class BSplineGrid {
 public:
  /// Values or coefficients, indexed (x, y).
  using Table = Eigen::ArrayXXd;
  /// The coefficients that bear on one point.
  using Patch = Eigen::Array<double, BSplineAxis::order, BSplineAxis::order>;

  /// One point of the plane, ready to evaluate any function on the grid.
  struct Point {
    BSplineAxis::Basis x;
    BSplineAxis::Basis y;

    [[nodiscard]] auto patch(const Table& coefficients) const {
      return coefficients.block<BSplineAxis::order, BSplineAxis::order>(
          static_cast<Eigen::Index>(x.first), static_cast<Eigen::Index>(y.first));
    }

    [[nodiscard]] Partials partials(const Patch& patch) const {
      using Weights = BSplineAxis::Weights;
      // B-splines sum to one, so a constant can be taken out. That keeps its rounding error out
      // of the derivatives.
      const double offset = patch(2, 2);
      Weights y0 = Weights::Zero();
      Weights y1 = Weights::Zero();
      Weights y2 = Weights::Zero();
      Weights y3 = Weights::Zero();
      for (Eigen::Index j = 0; j < patch.cols(); ++j) {
        const Weights column = patch.col(j) - offset;
        y0 += y.taylor[0][j] * column;
        y1 += y.taylor[1][j] * column;
        y2 += y.taylor[2][j] * column;
        y3 += y.taylor[3][j] * column;
      }
      const auto& [x0, x1, x2, x3] = x.taylor;
      return {.f = offset + (x0 * y0).sum(),
              .x = (x1 * y0).sum(),
              .y = (x0 * y1).sum(),
              .xx = 2 * (x2 * y0).sum(),
              .xy = (x1 * y1).sum(),
              .yy = 2 * (x0 * y2).sum(),
              .xxx = 6 * (x3 * y0).sum(),
              .xxy = 2 * (x2 * y1).sum(),
              .xyy = 2 * (x1 * y2).sum(),
              .yyy = 6 * (x0 * y3).sum()};
    }
  };

  BSplineGrid(BSplineAxis x, BSplineAxis y) : x_(std::move(x)), y_(std::move(y)) {}

  [[nodiscard]] const BSplineAxis& x() const { return x_; }
  [[nodiscard]] const BSplineAxis& y() const { return y_; }
  [[nodiscard]] Point point(double x, double y) const { return {x_.basis(x), y_.basis(y)}; }

  /// The coefficients of the spline through values at the sites.
  [[nodiscard]] Table interpolate(Table values) const {
    if (std::cmp_not_equal(values.rows(), x_.size()) ||
        std::cmp_not_equal(values.cols(), y_.size())) {
      throw InputError("a spline needs one value for each site of its grid");
    }
    x_.interpolate(values);
    auto transposed = values.transpose();
    y_.interpolate(transposed);
    return values;
  }

 private:
  BSplineAxis x_;
  BSplineAxis y_;
};

}  // namespace twocol
