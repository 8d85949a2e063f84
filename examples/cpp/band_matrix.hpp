// A band solver, so that the examples need nothing but twocol. A real host would call LAPACK.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

class BandMatrix {
 public:
  /// Zero, with entries up to `reach` places from the diagonal. Pivoting fills as many more.
  BandMatrix(int rows, int reach) : rows_(rows), reach_(reach), entries_(rows * (3 * reach + 1)) {}

  double& operator()(int row, int column) { return entries_[row * 3 * reach_ + column + reach_]; }

  /// Gaussian elimination with scaled partial pivoting, which uses up the matrix.
  std::vector<double> solve(std::vector<double> x) && {
    BandMatrix& a = *this;
    for (int row = 0; row < rows_; ++row) {
      const int first = std::max(row - reach_, 0);
      double largest = 0;
      for (int j = first; j < end(row, 1); ++j) largest = std::max(largest, std::abs(a(row, j)));
      if (largest == 0) throw std::runtime_error("the matrix has an empty row");
      for (int j = first; j < end(row, 1); ++j) a(row, j) /= largest;
      x[row] /= largest;
    }
    for (int k = 0; k < rows_; ++k) {
      int pivot = k;
      for (int row = k + 1; row < end(k, 1); ++row) {
        if (std::abs(a(row, k)) > std::abs(a(pivot, k))) pivot = row;
      }
      if (!(std::abs(a(pivot, k)) > 0)) throw std::runtime_error("the matrix is singular");
      for (int j = k; j < end(k, 2); ++j) std::swap(a(k, j), a(pivot, j));
      std::swap(x[k], x[pivot]);
      for (int row = k + 1; row < end(k, 1); ++row) {
        const double factor = a(row, k) / a(k, k);
        for (int j = k + 1; j < end(k, 2); ++j) a(row, j) -= factor * a(k, j);
        x[row] -= factor * x[k];
      }
    }
    for (int k = rows_ - 1; k >= 0; --k) {
      for (int j = k + 1; j < end(k, 2); ++j) x[k] -= a(k, j) * x[j];
      x[k] /= a(k, k);
    }
    return x;
  }

 private:
  [[nodiscard]] int end(int k, int reaches) const {
    return std::min(k + reaches * reach_ + 1, rows_);
  }

  int rows_;
  int reach_;
  std::vector<double> entries_;
};
