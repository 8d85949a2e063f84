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
  static constexpr int order = BSplineAxis::order;
  /// Values or coefficients, indexed (x, y).
  using Table = Eigen::ArrayXXd;
  /// The coefficients that bear on one point.
  using Patch = Eigen::Array<double, order, order>;

  struct Point {
    BSplineAxis::Place x;
    BSplineAxis::Place y;
  };

  /// A spline with its dependence on y multiplied out: six times the memory, twice the speed.
  struct Expanded {
    Table quintics;  // (B-spline in x, 6 * piece + power of y)
  };

  BSplineGrid(BSplineAxis x, BSplineAxis y) : x_(std::move(x)), y_(std::move(y)) {}

  [[nodiscard]] const BSplineAxis& x() const { return x_; }
  [[nodiscard]] const BSplineAxis& y() const { return y_; }
  [[nodiscard]] Point point(double x, double y) const { return {x_.locate(x), y_.locate(y)}; }

  /// The coefficients of the spline through values at the sites.
  [[nodiscard]] Table interpolate(Table values) const {
    if (values.rows() != x_.size() || values.cols() != y_.size()) {
      throw InputError("a spline needs one value for each site of its grid");
    }
    x_.interpolate(values);
    auto transposed = values.transpose();
    y_.interpolate(transposed);
    return values;
  }

  [[nodiscard]] Expanded expand(const Table& coefficients) const {
    Table quintics(x_.size(), order * y_.piece_count());
    for (int piece = 0; piece < y_.piece_count(); ++piece) {
      quintics.middleCols<order>(order * piece) =
          in_powers_of_y(coefficients.middleCols<order>(piece), piece);
    }
    return {std::move(quintics)};
  }

  [[nodiscard]] static auto patch(const Table& coefficients, const Point& point) {
    return coefficients.block<order, order>(point.x.piece, point.y.piece);
  }

  [[nodiscard]] Partials partials(const Patch& patch, const Point& point) const {
    return contract(in_powers_of_y(patch, point.y.piece), point);
  }

  [[nodiscard]] Partials partials(const Expanded& spline, const Point& point) const {
    return contract(spline.quintics.block<order, order>(point.x.piece, order * point.y.piece),
                    point);
  }

 private:
  template <class Columns>
  [[nodiscard]] typename Columns::PlainObject in_powers_of_y(const Columns& coefficients,
                                                             int piece) const {
    // B-splines sum to one, so a constant can be set aside, and its rounding error with it.
    using Result = typename Columns::PlainObject;
    const Result rest = coefficients.colwise() - coefficients.col(2);
    Result quintics = rest.matrix().lazyProduct(y_.piece(piece).matrix());
    quintics.col(0) += coefficients.col(2);
    return quintics;
  }

  template <class Quintics>
  [[nodiscard]] Partials contract(const Quintics& quintics, const Point& point) const {
    const auto [x0, x1, x2, x3] = x_.basis(point.x);
    const auto [y0, y1, y2, y3] = taylor_coefficients(quintics, point.y.offset);
    return {.f = (x0 * y0).sum(),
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

  BSplineAxis x_;
  BSplineAxis y_;
};

}  // namespace twocol
