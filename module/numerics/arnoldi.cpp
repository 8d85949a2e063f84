#include "numerics/arnoldi.hpp"

namespace twocol {

template <class Scalar>
Arnoldi<Scalar>::Arnoldi(const Operator& apply, const Vector& start, const Eigen::VectorXd& metric,
                         int size) {
  const auto length = [&](const Vector& x) { return std::sqrt(x.cwiseAbs2().dot(metric)); };
  Eigen::MatrixXcd hessenberg = Eigen::MatrixXcd::Zero(size + 1, size);
  Vector next = apply(apply(start));
  for (int k = 0; k < size; ++k) {
    basis_.push_back(next / length(next));
    next = apply(basis_.back());
    for (int pass = 0; pass < 2; ++pass) {  // the second removes the rounding errors of the first
      const Vector weighted = next.cwiseProduct(metric);
      for (int j = 0; j <= k; ++j) {
        const Scalar overlap = basis_[j].dot(weighted);
        next -= overlap * basis_[j];
        hessenberg(j, k) += overlap;
      }
    }
    hessenberg(k + 1, k) = length(next);
  }
  pairs_ = ritz_pairs(hessenberg);
}

template <class Scalar>
Eigen::VectorXcd Arnoldi<Scalar>::vector(const RitzPair& pair) const {
  Eigen::VectorXcd sum = Eigen::VectorXcd::Zero(basis_[0].size());
  for (std::size_t j = 0; j < basis_.size(); ++j) sum += pair.coordinates[j] * basis_[j];
  return sum;
}

template class Arnoldi<double>;
template class Arnoldi<std::complex<double>>;

}  // namespace twocol
