// Carries changes of a star's state to another grid.
#pragma once

#include <Eigen/SparseCore>

#include "scheme/state.hpp"

namespace twocol {

class GridTransfer {
 public:
  /// Both are at rest. With as many points, zones correspond by their number. Else they do where
  /// the same share of the envelope's mass lies above them.
  GridTransfer(const State& from, const State& to);

  /// In place of the change of a face's radius, a zone holds that of ln(its cell's width).
  [[nodiscard]] BlockVector operator()(const BlockVector& change) const;

  /// The same for a small change of any state, with radii as usual.
  [[nodiscard]] Eigen::VectorXd operator()(const Eigen::VectorXd& change, const State& from,
                                           const State& to) const;

 private:
  Eigen::SparseMatrix<double, Eigen::RowMajor> weights_;
};

}  // namespace twocol
