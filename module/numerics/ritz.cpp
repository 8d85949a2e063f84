#include "numerics/ritz.hpp"

#include <Eigen/Eigenvalues>

namespace twocol {

std::vector<RitzPair> ritz_pairs(const Eigen::MatrixXcd& hessenberg) {
  const Eigen::Index size = hessenberg.cols();
  const Eigen::MatrixXcd square = hessenberg.topRows(size);
  const Eigen::ComplexEigenSolver<Eigen::MatrixXcd> solver(square);
  Eigen::MatrixXcd vectors = solver.eigenvectors();
  for (Eigen::Index k = 0; k < size; ++k) {
    Eigen::Index largest = 0;
    vectors.col(k).cwiseAbs2().maxCoeff(&largest);
    vectors.col(k) *= std::polar(1.0, -std::arg(vectors(largest, k)));
  }
  const Eigen::VectorXcd first = Eigen::VectorXcd::Unit(size, 0);
  const Eigen::VectorXcd excitation = vectors.fullPivLu().solve(first);

  std::vector<RitzPair> pairs;
  for (Eigen::Index k = 0; k < size; ++k) {
    pairs.push_back({.value = solver.eigenvalues()(k),
                     .residual = std::abs(hessenberg(size, size - 1) * vectors(size - 1, k)),
                     .excitation = excitation(k),
                     .coordinates = {vectors.col(k).begin(), vectors.col(k).end()}});
  }
  return pairs;
}

}  // namespace twocol
