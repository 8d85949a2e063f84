#include "pulsation/cycle/shooting.hpp"

#include <Eigen/LU>

#include "numerics/error.hpp"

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

void Shooting::precondition_at(const Model& cut, double period, double slowest) {
  period_ = period;
  deep_faces_ = cut.problem.constants.grid.lagrangian_faces;
  Newton newton;
  inertia_ = newton.assembler().inertia(cut.problem, cut.state, 1 / period).pruned();
  TimeDerivative time;
  newton.assembler().conserved(time.reference);
  time.rate.fill(1 / (slowest * period));
  if (!newton.factorise(cut.problem, time, cut.state)) {
    throw ConvergenceError("the equations at the greatest radius are singular");
  }
  newton.swap_solver(stiffness_);
  images_.resize(0, 0);
}

Eigen::VectorXd Shooting::precondition(const Eigen::VectorXd& x) const {
  BlockVector slow = inertia_ * as_blocks(x / period_);
  std::fill(slow.begin() + deep_faces_ + 1, slow.end(), Block{});
  stiffness_.solve(slow);
  return map_.in_cut(x + as_vector(slow));
}

void Shooting::extend(Eigen::VectorXd direction) {
  direction = map_.in_cut(direction);
  for (int pass = 0; pass < 2 && basis_.cols() > 0; ++pass) {
    direction -= basis_ * (basis_.transpose() * direction.cwiseProduct(space_.metric()));
  }
  direction /= space_.length(direction);
  append(basis_, direction);
  const PeriodMap::Echo echo = map_.derivative(direction);
  append(echoes_, echo.change);
  swells_.push_back(echo.swell);
}

Shooting::Step Shooting::solve(const Eigen::VectorXd& mismatch, double swell, double accuracy,
                               double damping) {
  const Eigen::VectorXd right = precondition(map_.in_cut(mismatch));
  const double longest = 2 * space_.length(right) + std::abs(swell / swells_[0]) / 2;
  for (int added = 0;; ++added) {
    const Eigen::Index size = basis_.cols();
    for (Eigen::Index k = images_.cols(); k < size; ++k) {
      append(images_, precondition(basis_.col(k) - echoes_.col(k)));
    }
    const Eigen::MatrixXd weighted = basis_.transpose() * space_.metric().asDiagonal();
    Eigen::MatrixXd bordered = Eigen::MatrixXd::Zero(size + 1, size + 1);
    bordered.topLeftCorner(size, size) = weighted.lazyProduct(images_);
    bordered(0, size) = 1;
    bordered.row(size).head(size) = Eigen::Map<const Eigen::RowVectorXd>(swells_.data(), size);
    Eigen::VectorXd wanted(size + 1);
    wanted << weighted * right, swell;
    const auto [found, used] = damped_solution(bordered, wanted, damping, longest);
    const Eigen::VectorXd coordinates = found.head(size);
    Eigen::VectorXd own = used * coordinates;
    own(0) = found(size);
    const Eigen::VectorXd residual = right - images_ * coordinates - basis_ * own;
    if (space_.length(residual) <= accuracy || added == most_new_vectors) {
      return {echoes_ * coordinates, found(size) * swells_[0]};
    }
    extend(residual);
  }
}

}  // namespace twocol
