// Solves (K + s M) x = b for a complex s, where K and M are block matrices of one pattern.
#pragma once

#include <Eigen/Core>
#include <complex>

#include "numerics/block_matrix.hpp"
#include "numerics/block_rows.hpp"

namespace twocol {

/// Band LU decomposition with partial pivoting. Slower than BlockSolver, and more accurate.
class ComplexBandSolver {
 public:
  /// `scales` holds the natural size of each unknown. Throws ConvergenceError if it is singular.
  ComplexBandSolver(const BlockMatrix& k, std::complex<double> s, const BlockMatrix& m,
                    BlockRows<const double> scales);

  /// The blocks of b, and of the solution, are as wide as those of the scales.
  [[nodiscard]] Eigen::VectorXcd solve(const Eigen::VectorXcd& b) const;

 private:
  int size_;   // of a block of the matrices
  int width_;  // of one of the vectors
  int band_;

  /// Column j holds rows j - 2 band to j + band: exchanging rows widens the upper triangle.
  Eigen::MatrixXcd columns_;
  Eigen::VectorXd row_weight_;
  std::vector<int> pivots_;
};

}  // namespace twocol
