// Quintic B-splines in one variable (de Boor, A Practical Guide to Splines). They have four
// continuous derivatives, so a tabulated potential gives smooth third derivatives.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "numerics/error.hpp"

namespace twocol {

/// The basis that interpolates at given sites, with not-a-knot ends.
class BSplineAxis {
 public:
  static constexpr std::size_t order = 6;
  /// One number for each of the B-splines that overlap an interval.
  using Weights = Eigen::Array<double, order, 1>;

  /// The B-splines from `first` onward at one point: taylor[k] is the kth derivative over k!.
  struct Basis {
    std::size_t first = 0;
    std::array<Weights, 4> taylor;
  };

  explicit BSplineAxis(std::vector<double> sites) : sites_(std::move(sites)) {
    const auto finite = [](double site) { return std::isfinite(site); };
    if (sites_.size() < order || !std::all_of(sites_.begin(), sites_.end(), finite) ||
        std::adjacent_find(sites_.begin(), sites_.end(), std::greater_equal<>()) != sites_.end()) {
      throw InputError("a quintic spline needs at least six finite, increasing sites");
    }
    expand_pieces();
    index_pieces();
    factorise();
  }

  [[nodiscard]] const std::vector<double>& sites() const { return sites_; }
  [[nodiscard]] std::size_t size() const { return sites_.size(); }

  /// Beyond the sites, the end polynomials continue.
  [[nodiscard]] Basis basis(double x) const {
    const std::size_t index = locate(x);
    const auto& c = pieces_[index];
    const double t = x - breaks_[index];
    // Horner's rule four times over: each pass leaves one Taylor coefficient.
    const Weights a4 = c[5] * t + c[4];
    const Weights a3 = a4 * t + c[3];
    const Weights a2 = a3 * t + c[2];
    const Weights a1 = a2 * t + c[1];
    const Weights b4 = c[5] * t + a4;
    const Weights b3 = b4 * t + a3;
    const Weights b2 = b3 * t + a2;
    const Weights c4 = c[5] * t + b4;
    const Weights c3 = c4 * t + b3;
    return {index, {a1 * t + c[0], b2 * t + a1, c3 * t + b2, (c[5] * t + c4) * t + c3}};
  }

  /// Turns values at the sites into coefficients, in place. Row i belongs to site i, and each
  /// column is one spline.
  template <class Rows>
  void interpolate(Rows& rows) const {
    const auto n = static_cast<Eigen::Index>(size());
    for (Eigen::Index i = 1; i < n; ++i) {
      for (Eigen::Index j = std::max<Eigen::Index>(0, i - reach); j < i; ++j) {
        rows.row(i) -= factors_(i, reach + j - i) * rows.row(j);
      }
    }
    for (Eigen::Index i = n - 1; i >= 0; --i) {
      for (Eigen::Index j = i + 1; j < std::min(n, i + reach + 1); ++j) {
        rows.row(i) -= factors_(i, reach + j - i) * rows.row(j);
      }
      rows.row(i) /= factors_(i, reach);
    }
  }

 private:
  static constexpr Eigen::Index reach = order - 1;  // of the collocation matrix from its diagonal
  using Piece = std::array<Weights, order>;         // by power of the distance from its break

  [[nodiscard]] std::size_t locate(double x) const {
    const double position = (x - breaks_.front()) * buckets_per_unit_;
    const auto last = static_cast<double>(buckets_.size() - 1);
    std::size_t index =
        buckets_[static_cast<std::size_t>(position > 0 ? std::min(position, last) : 0)];
    while (index + 1 < breaks_.size() && x >= breaks_[index + 1]) ++index;
    return index;
  }

  /// The recurrence of Cox and de Boor, carried out on polynomials.
  void expand_pieces() {
    std::vector<double> knots(order, sites_.front());
    knots.insert(knots.end(), sites_.begin() + order / 2, sites_.end() - order / 2);
    knots.insert(knots.end(), order, sites_.back());

    for (std::size_t left = order - 1; left < size(); ++left) {
      using Polynomials = Eigen::Array<double, order, order>;  // (B-spline, power)
      Polynomials splines = Polynomials::Zero();
      splines(0, 0) = 1;
      for (std::size_t degree = 1; degree < order; ++degree) {
        Polynomials next = Polynomials::Zero();
        for (std::size_t k = 0; k < degree; ++k) {
          const auto row = static_cast<Eigen::Index>(k);
          const double start = knots[left + k + 1 - degree];
          const double width = knots[left + k + 1] - start;
          Eigen::Array<double, 1, order> rising = splines.row(row) * (knots[left] - start) / width;
          rising.tail<order - 1>() += splines.row(row).head<order - 1>() / width;
          next.row(row) += splines.row(row) - rising;
          next.row(row + 1) += rising;
        }
        splines = next;
      }
      breaks_.push_back(knots[left]);
      Eigen::Index power = 0;
      for (Weights& weights : pieces_.emplace_back()) weights = splines.col(power++);
    }
  }

  /// Equal buckets, each naming the piece at its left edge, spare locate() a binary search.
  void index_pieces() {
    buckets_.resize(16 * size());
    buckets_per_unit_ = static_cast<double>(buckets_.size()) / (sites_.back() - sites_.front());
    std::size_t index = 0;
    for (std::size_t bucket = 0; bucket < buckets_.size(); ++bucket) {
      const double x = sites_.front() + static_cast<double>(bucket) / buckets_per_unit_;
      while (index + 1 < breaks_.size() && x > breaks_[index + 1]) ++index;
      buckets_[bucket] = index;
    }
  }

  /// Banded LU. The collocation matrix is totally positive, so it needs no pivoting.
  void factorise() {
    const auto n = static_cast<Eigen::Index>(size());
    factors_.setZero(n, 2 * reach + 1);
    for (Eigen::Index i = 0; i < n; ++i) {
      const Basis row = basis(sites_[static_cast<std::size_t>(i)]);
      const auto first = static_cast<Eigen::Index>(row.first);
      factors_.row(i).segment<order>(reach + first - i) = row.taylor[0];
      for (Eigen::Index j = first; j < i; ++j) {
        const double multiplier = factors_(i, reach + j - i) /= factors_(j, reach);
        factors_.row(i).segment<reach>(reach + j - i + 1) -=
            multiplier * factors_.row(j).tail<reach>();
      }
    }
  }

  std::vector<double> sites_;
  std::vector<double> breaks_;  // the left end of each piece
  std::vector<Piece> pieces_;
  std::vector<std::size_t> buckets_;
  double buckets_per_unit_ = 0;
  Eigen::ArrayXXd factors_;  // element (i, j) is stored at (i, reach + j - i)
};

}  // namespace twocol
