#include "numerics/complex_band_solver.hpp"

#include <algorithm>

#include "numerics/error.hpp"

namespace twocol {

ComplexBandSolver::ComplexBandSolver(const BlockMatrix& k, std::complex<double> s,
                                     const BlockMatrix& m, BlockRows<const double> scales)
    : size_(k.size()), width_(scales.width), band_(3 * size_ - 1) {
  const int n = k.blocks() * size_;
  columns_.setZero(3 * band_ + 1, n);
  row_weight_.setZero(n);
  pivots_.resize(n);
  const auto at = [&](int row, int column) -> std::complex<double>& {
    return columns_(2 * band_ + row - column, column);
  };
  const auto for_each = [&](const BlockMatrix& matrix, auto visit) {
    matrix.for_each([&](int i, BlockEntry entry, double value) {
      visit(i * size_ + entry.row, (i + entry.offset) * size_ + entry.column, value);
    });
  };
  for_each(k, [&](int row, int column, double value) { at(row, column) = value; });
  for_each(m, [&](int row, int column, double value) {
    const std::complex<double> entry = at(row, column) += s * value;
    const double size = std::abs(entry.real()) + std::abs(entry.imag());
    row_weight_(row) = std::max(row_weight_(row), size * scales[column / size_][column % size_]);
  });
  row_weight_ = row_weight_.cwiseInverse();
  for_each(k, [&](int row, int column, double /*value*/) { at(row, column) *= row_weight_(row); });

  int reach = 0;  // the last column that the rows so far have touched
  for (int j = 0; j < n; ++j) {
    const int below = std::min(band_, n - 1 - j);
    int offset = 0;
    const double best = columns_.col(j).segment(2 * band_, below + 1).cwiseAbs2().maxCoeff(&offset);
    if (!std::isnormal(best)) throw ConvergenceError("the linearised equations are singular");
    pivots_[j] = j + offset;
    reach = std::min(n - 1, std::max(reach, j + offset + band_));
    for (int c = j; c <= reach; ++c) std::swap(at(j, c), at(j + offset, c));

    auto multipliers = columns_.col(j).segment(2 * band_ + 1, below);
    multipliers *= 1.0 / at(j, j);
    for (int c = j + 1; c <= reach; ++c) {
      const std::complex<double> factor = at(j, c);
      if (factor != 0.0)
        columns_.col(c).segment(2 * band_ + j + 1 - c, below) -= factor * multipliers;
    }
  }
}

Eigen::VectorXcd ComplexBandSolver::solve(const Eigen::VectorXcd& b) const {
  const int n = static_cast<int>(row_weight_.size());
  const int blocks = n / size_;
  Eigen::VectorXcd solution = b;
  Eigen::Map<Eigen::MatrixXcd> by_block(solution.data(), width_, blocks);
  Eigen::VectorXcd x(n);
  Eigen::Map<Eigen::MatrixXcd> packed(x.data(), size_, blocks);
  packed = by_block.topRows(size_);
  x = x.cwiseProduct(row_weight_);
  for (int j = 0; j < n; ++j) {
    const int below = std::min(band_, n - 1 - j);
    std::swap(x(j), x(pivots_[j]));
    x.segment(j + 1, below) -= x(j) * columns_.col(j).segment(2 * band_ + 1, below);
  }
  for (int j = n - 1; j >= 0; --j) {
    const int above = std::min(2 * band_, j);
    x(j) /= columns_(2 * band_, j);
    x.segment(j - above, above) -= x(j) * columns_.col(j).segment(2 * band_ - above, above);
  }
  by_block.topRows(size_) = packed;
  return solution;
}

}  // namespace twocol
