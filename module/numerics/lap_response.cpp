#include "numerics/lap_response.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "numerics/error.hpp"
#include "numerics/strands.hpp"

namespace twocol {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::RowVectorXd;
using Eigen::VectorXd;

constexpr const char* blown_up = "the derivative of a period blows up";
constexpr Index most_vectors = 400;
constexpr int most_extensions = 16;  // in one solution

template <class Matrix>
void append_columns(Matrix& to, const MatrixXd& columns) {
  if (columns.cols() == 0) return;
  to.conservativeResize(columns.rows(), to.cols() + columns.cols());
  to.rightCols(columns.cols()) = columns;
}

}  // namespace

LapResponse::LapResponse(Oscillator& oscillator) : oscillator_(oscillator) {
  // A first lap makes the seeds obey the system's constraints.
  const MatrixXd seeds = oscillator.linearise();
  Oscillator::Changes first{seeds};
  append_columns(first.state, VectorXd::Zero(seeds.rows()));
  first.stretch = RowVectorXd::Unit(seeds.cols() + 1, seeds.cols());
  first = oscillator.derivative(std::move(first));
  motion_ = first.state.rightCols<1>();
  swell_by_stretch_ = first.swell(seeds.cols());
  basis_.resize(seeds.rows(), 0);
  extend(first.state.leftCols(seeds.cols()), strand_count);
  if (vectors() == 0) throw ConvergenceError(blown_up);
}

RowVectorXd LapResponse::stretches_to_cut(const MatrixXd& changes) const {
  return oscillator_.phase().transpose() * changes / -oscillator_.phase().dot(motion_);
}

MatrixXd LapResponse::in_cut(const MatrixXd& changes) const {
  return changes + motion_ * stretches_to_cut(changes);
}

RowVectorXd LapResponse::lengths(const MatrixXd& changes) const {
  return (oscillator_.metric().transpose() * changes.cwiseAbs2()).cwiseSqrt();
}

// Gram-Schmidt, twice. What has next to nothing new is left out.
MatrixXd LapResponse::new_directions(const MatrixXd& candidates, Index most) const {
  const auto weights = oscillator_.metric().asDiagonal();
  MatrixXd rest = in_cut(candidates);
  const RowVectorXd before = lengths(candidates);
  for (int pass = 0; pass < 2; ++pass) rest -= basis_ * (basis_.transpose() * (weights * rest));
  MatrixXd found(rest.rows(), most);
  Index count = 0;
  for (Index k = 0; k < rest.cols() && count < most; ++k) {
    VectorXd next = rest.col(k);
    const auto others = found.leftCols(count);
    for (int pass = 0; pass < 2; ++pass) next -= others * (others.transpose() * (weights * next));
    const double length = lengths(next)(0);
    if (length > 1e-7 * before(k)) found.col(count++) = next / length;
  }
  return found.leftCols(count);
}

void LapResponse::extend(const MatrixXd& candidates, Index most) {
  const MatrixXd directions = new_directions(candidates, most);
  newest_ = directions.cols();
  if (newest_ == 0) return;
  Oscillator::Changes images = oscillator_.derivative({directions, RowVectorXd::Zero(newest_)});
  if (!lengths(images.state).allFinite()) throw ConvergenceError(blown_up);
  images.stretch = stretches_to_cut(images.state);
  images.state += motion_ * images.stretch;
  images.swell += swell_by_stretch_ * images.stretch;
  append_columns(basis_, directions);
  append_columns(images_, images.state);
  append_columns(stretches_, images.stretch);
  append_columns(swells_, images.swell);

  const auto weights = oscillator_.metric().asDiagonal();
  projected_.conservativeResize(vectors(), vectors());
  projected_.rightCols(newest_) = basis_.transpose() * (weights * images.state);
  projected_.bottomRows(newest_) = (weights * directions).transpose() * images_;
}

LapResponse::Steps LapResponse::solve(const MatrixXd& mismatches, const RowVectorXd& swells,
                                      double damping, const RowVectorXd& accuracies) {
  const MatrixXd right = in_cut(mismatches);
  const MatrixXd weighted = oscillator_.metric().asDiagonal() * right;
  for (int round = 0;; ++round) {
    // Galerkin's condition, bordered by the swell. The last unknown multiplies the first vector.
    const Index size = vectors();
    MatrixXd bordered = MatrixXd::Zero(size + 1, size + 1);
    bordered.topLeftCorner(size, size) =
        (1 + damping) * MatrixXd::Identity(size, size) - projected_;
    bordered(0, size) = 1;
    bordered.row(size).head(size) = swells_;
    MatrixXd wanted(size + 1, right.cols());
    wanted << basis_.transpose() * weighted, swells;
    const MatrixXd found = bordered.partialPivLu().solve(wanted);
    const auto coordinates = found.topRows(size);
    if (!found.allFinite()) throw ConvergenceError(blown_up);
    Steps steps{basis_ * coordinates, images_ * coordinates, stretches_ * coordinates,
                found.row(size) * swells_(0) + damping * swells};

    const MatrixXd residuals =
        right - (1 + damping) * steps.start + steps.end - basis_.col(0) * found.row(size);
    const RowVectorXd excess = lengths(residuals).cwiseQuotient(accuracies);
    steps.is_accurate = excess.maxCoeff() <= 1;
    if (steps.is_accurate || round == most_extensions) return steps;

    std::vector<Index> worst(excess.size());
    for (Index k = 0; k < excess.size(); ++k) worst[k] = k;
    std::ranges::sort(worst, std::greater(), [&](Index k) { return excess(k); });
    worst.resize(std::min<Index>((excess.array() > 0.3).count(), strand_count));
    if (!enlarge(residuals(Eigen::all, worst), std::ssize(worst), damping)) return steps;
  }
}

// Whole sheaves are filled with the next terms of Krylov's sequence.
bool LapResponse::enlarge(MatrixXd residuals, Index slow, double damping) {
  if (vectors() >= most_vectors) return false;
  append_columns(residuals, oscillator_.slow_responses(residuals.leftCols(slow), damping));
  const Index width = residuals.cols() > strand_count ? 2 * strand_count : strand_count;
  append_columns(residuals, images_.rightCols(newest_).rowwise().reverse());
  extend(residuals, width);
  return newest_ > 0;
}

}  // namespace twocol
