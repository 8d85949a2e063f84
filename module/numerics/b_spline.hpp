// Quintic B-splines in one variable (de Boor, A Practical Guide to Splines). They have four
// continuous derivatives, so a tabulated potential gives smooth third derivatives.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include "numerics/error.hpp"

namespace twocol {

/// One number for each of the six B-splines that overlap a piece.
using SplineWeights = Eigen::Array<double, 6, 1>;

/// Six quintics at t, with their derivatives: element k of the result is the kth over k!.
/// Column k of `c` holds the coefficients of t^k.
template <class Quintics>
std::array<SplineWeights, 4> taylor_coefficients(const Eigen::ArrayBase<Quintics>& c, double t) {
  // Horner's rule four times over: each pass leaves one Taylor coefficient.
  const SplineWeights top = c.col(5) * t;
  const SplineWeights a4 = top + c.col(4);
  const SplineWeights a3 = a4 * t + c.col(3);
  const SplineWeights a2 = a3 * t + c.col(2);
  const SplineWeights a1 = a2 * t + c.col(1);
  const SplineWeights b4 = top + a4;
  const SplineWeights b3 = b4 * t + a3;
  const SplineWeights b2 = b3 * t + a2;
  const SplineWeights c4 = top + b4;
  const SplineWeights c3 = c4 * t + b3;
  return {a1 * t + c.col(0), b2 * t + a1, c3 * t + b2, (top + c4) * t + c3};
}

/// The basis that interpolates at given sites, with not-a-knot ends.
class BSplineAxis {
 public:
  static constexpr int order = 6;
  /// Piece i holds B-splines i to i + 5 as quintics in the offset, indexed (B-spline, power).
  using Piece = Eigen::Array<double, order, order>;

  struct Place {
    int piece = 0;
    double offset = 0;  // from the left end of the piece
  };

  explicit BSplineAxis(std::vector<double> sites) : sites_(std::move(sites)) {
    const auto finite = [](double site) { return std::isfinite(site); };
    if (size() < order || !std::all_of(sites_.begin(), sites_.end(), finite) ||
        std::adjacent_find(sites_.begin(), sites_.end(), std::greater_equal<>()) != sites_.end()) {
      throw InputError("a quintic spline needs at least six finite, increasing sites");
    }
    expand_pieces();
    index_pieces();
    factorise();
  }

  [[nodiscard]] const std::vector<double>& sites() const { return sites_; }
  [[nodiscard]] int size() const { return static_cast<int>(sites_.size()); }
  [[nodiscard]] int piece_count() const { return static_cast<int>(pieces_.size()); }
  [[nodiscard]] const Piece& piece(int index) const { return pieces_[index]; }
  [[nodiscard]] double clamp(double x) const {
    return std::clamp(x, sites_.front(), sites_.back());
  }

  /// Beyond the sites, the end pieces continue.
  [[nodiscard]] Place locate(double x) const {
    const double position = (x - breaks_.front()) * buckets_per_unit_;
    int index = buckets_[static_cast<int>(position > 0 ? std::min(position, last_bucket_) : 0)];
    while (x > breaks_[index + 1]) ++index;
    return {index, x - breaks_[index]};
  }

  /// The B-splines of a piece, as taylor_coefficients() gives them.
  [[nodiscard]] std::array<SplineWeights, 4> basis(Place place) const {
    return taylor_coefficients(pieces_[place.piece], place.offset);
  }

  /// Turns values at the sites into coefficients, in place. Row i belongs to site i, and each
  /// column is one spline.
  template <class Rows>
  void interpolate(Rows& rows) const {
    const int n = size();
    for (int i = 1; i < n; ++i) {
      for (int j = std::max(0, i - reach); j < i; ++j) {
        rows.row(i) -= factors_(i, reach + j - i) * rows.row(j);
      }
    }
    for (int i = n - 1; i >= 0; --i) {
      for (int j = i + 1; j < std::min(n, i + reach + 1); ++j) {
        rows.row(i) -= factors_(i, reach + j - i) * rows.row(j);
      }
      rows.row(i) /= factors_(i, reach);
    }
  }

 private:
  static constexpr int reach = order - 1;  // of the collocation matrix from its diagonal

  /// The recurrence of Cox and de Boor, carried out on polynomials.
  void expand_pieces() {
    std::vector<double> knots(order, sites_.front());
    knots.insert(knots.end(), sites_.begin() + order / 2, sites_.end() - order / 2);
    knots.insert(knots.end(), order, sites_.back());

    for (int left = order - 1; left < size(); ++left) {
      Piece splines = Piece::Zero();
      splines(0, 0) = 1;
      for (int degree = 1; degree < order; ++degree) {
        Piece next = Piece::Zero();
        for (int k = 0; k < degree; ++k) {
          const double start = knots[left + k + 1 - degree];
          const double width = knots[left + k + 1] - start;
          Eigen::Array<double, 1, order> rising = splines.row(k) * (knots[left] - start) / width;
          rising.tail<order - 1>() += splines.row(k).head<order - 1>() / width;
          next.row(k) += splines.row(k) - rising;
          next.row(k + 1) += rising;
        }
        splines = next;
      }
      breaks_.push_back(knots[left]);
      pieces_.push_back(splines);
    }
    breaks_.push_back(std::numeric_limits<double>::infinity());
  }

  /// Equal buckets, each naming the piece at its left edge, spare locate() a binary search.
  void index_pieces() {
    const int count = 16 * size();
    last_bucket_ = count - 1;
    buckets_per_unit_ = count / (sites_.back() - sites_.front());
    int index = 0;
    for (int bucket = 0; bucket < count; ++bucket) {
      while (sites_.front() + bucket / buckets_per_unit_ > breaks_[index + 1]) ++index;
      buckets_.push_back(index);
    }
  }

  /// Banded LU. The collocation matrix is totally positive, so it needs no pivoting.
  void factorise() {
    const int n = size();
    factors_.setZero(n, 2 * reach + 1);
    for (int i = 0; i < n; ++i) {
      const Place place = locate(sites_[i]);
      factors_.row(i).segment<order>(reach + place.piece - i) = basis(place)[0];
      for (int j = place.piece; j < i; ++j) {
        const double multiplier = factors_(i, reach + j - i) /= factors_(j, reach);
        factors_.row(i).segment<reach>(reach + j - i + 1) -=
            multiplier * factors_.row(j).tail<reach>();
      }
    }
  }

  std::vector<double> sites_;
  std::vector<double> breaks_;  // the left end of each piece, then infinity
  std::vector<Piece> pieces_;
  std::vector<int> buckets_;
  double buckets_per_unit_ = 0;
  double last_bucket_ = 0;
  Eigen::ArrayXXd factors_;  // element (i, j) is stored at (i, reach + j - i)
};

}  // namespace twocol
