#include "numerics/ritz.hpp"

#include <Eigen/Eigenvalues>
#include <limits>

namespace twocol {
namespace {

/// Those of an upper triangular matrix, by back-substitution. They are upper triangular too.
Eigen::MatrixXcd triangular_eigenvectors(const Eigen::MatrixXcd& t) {
  const double least_gap = std::numeric_limits<double>::epsilon() * t.norm();
  Eigen::MatrixXcd x = Eigen::MatrixXcd::Identity(t.rows(), t.cols());
  for (Eigen::Index k = 0; k < t.cols(); ++k) {
    for (Eigen::Index i = k - 1; i >= 0; --i) {
      for (Eigen::Index j = i + 1; j <= k; ++j) x(i, k) += t(i, j) * x(j, k);
      x(i, k) /= t(k, k) == t(i, i) ? least_gap : t(k, k) - t(i, i);
    }
  }
  return x;
}

}  // namespace

// Eigen's general solver would reduce the matrix to Hessenberg form first, which takes as long to
// compile as the kernels. From H = U T U* and T X = X L, the eigenvectors are U X.
std::vector<RitzPair> ritz_pairs(const Eigen::MatrixXcd& hessenberg) {
  const Eigen::Index size = hessenberg.cols();
  const Eigen::MatrixXcd square = hessenberg.topRows(size);
  const Eigen::MatrixXcd identity = Eigen::MatrixXcd::Identity(size, size);
  Eigen::ComplexSchur<Eigen::MatrixXcd> schur;
  schur.computeFromHessenberg(square, identity);
  const Eigen::MatrixXcd& u = schur.matrixU();
  const Eigen::MatrixXcd x = triangular_eigenvectors(schur.matrixT());

  std::vector<RitzPair> pairs(size);
  Eigen::VectorXcd unexplained = u.row(0).adjoint();  // of the first vector of the basis
  for (Eigen::Index k = size - 1; k >= 0; --k) {
    const std::complex<double> share = unexplained(k);
    unexplained -= share * x.col(k);

    Eigen::VectorXcd vector = u.lazyProduct(x.col(k));
    Eigen::Index largest = 0;
    vector.cwiseAbs2().maxCoeff(&largest);
    const std::complex<double> size_and_phase =
        std::polar(vector.norm(), std::arg(vector(largest)));
    vector *= 1.0 / size_and_phase;
    pairs[k] = {.value = schur.matrixT()(k, k),
                .residual = std::abs(hessenberg(size, size - 1) * vector(size - 1)),
                .excitation = share * size_and_phase,
                .coordinates = {vector.data(), vector.data() + size}};
  }
  return pairs;
}

}  // namespace twocol
