#include "pulsation/cycle/shooting.hpp"

#include <Eigen/LU>

namespace twocol {
namespace {

constexpr int most_new_vectors = 20;

void append(Eigen::MatrixXd& columns, const Eigen::VectorXd& column) {
  columns.conservativeResize(column.size(), columns.cols() + 1);
  columns.rightCols<1>() = column;
}

/// Damps all unknowns but the first and the last, more and more until they are within `longest`.
/// Returns the solution, and the damping that gave it.
std::pair<Eigen::VectorXd, double> damped_solution(const Eigen::MatrixXd& matrix,
                                                   const Eigen::VectorXd& right, double damping,
                                                   double longest) {
  constexpr double heaviest = 3;
  const Eigen::Index inner = right.size() - 2;
  for (;; damping = 2 * damping + 0.03) {
    Eigen::MatrixXd damped = matrix;
    damped.diagonal().segment(1, inner).array() += damping;
    const Eigen::VectorXd found = damped.partialPivLu().solve(right);
    if (found.segment(1, inner).norm() <= longest || !(damping < heaviest)) return {found, damping};
  }
}

}  // namespace

Shooting::Shooting(PeriodMap& map, const OrbitSpace& space, const Eigen::VectorXd& swelling)
    : map_(map), space_(space) {
  extend(swelling);
}

void Shooting::extend(Eigen::VectorXd direction) {
  direction = map_.in_cut(direction);
  for (int pass = 0; pass < 2 && basis_.cols() > 0; ++pass) {
    direction -= basis_ * (basis_.transpose() * direction.cwiseProduct(space_.metric()));
  }
  direction /= space_.length(direction);
  append(basis_, direction);
  const PeriodMap::Echo echo = map_.derivative(direction);
  append(images_, direction - echo.change);
  swells_.push_back(echo.swell);
}

Shooting::Step Shooting::solve(const Eigen::VectorXd& mismatch, double swell, double accuracy,
                               double damping) {
  const Eigen::VectorXd right = map_.in_cut(mismatch);
  const double longest = 2 * space_.length(right) + std::abs(swell / swells_[0]) / 2;
  for (int added = 0;; ++added) {
    const Eigen::Index size = basis_.cols();
    const Eigen::MatrixXd weighted = basis_.transpose() * space_.metric().asDiagonal();
    Eigen::MatrixXd bordered = Eigen::MatrixXd::Zero(size + 1, size + 1);
    bordered.topLeftCorner(size, size) = weighted.lazyProduct(images_);
    bordered(0, size) = 1;
    bordered.row(size).head(size) = Eigen::Map<const Eigen::RowVectorXd>(swells_.data(), size);
    Eigen::VectorXd wanted(size + 1);
    wanted << weighted * right, swell;
    const auto [found, used] = damped_solution(bordered, wanted, damping, longest);
    const Eigen::VectorXd coordinates = found.head(size);
    const Eigen::VectorXd image = images_ * coordinates;
    const Eigen::VectorXd leftover = right - image - found(size) * basis_.col(0);
    const Eigen::VectorXd residual =
        leftover - used * basis_.rightCols(size - 1) * coordinates.tail(size - 1);
    if (space_.length(residual) <= accuracy || added == most_new_vectors) {
      return {basis_ * coordinates - image, leftover, found(size) * swells_[0]};
    }
    extend(residual);
  }
}

}  // namespace twocol
