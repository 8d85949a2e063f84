// Arnoldi's method: the largest eigenvalues of an operator that is known only by its action.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <functional>
#include <vector>

#include "numerics/ritz.hpp"

namespace twocol {

template <class Scalar>
class Arnoldi {
 public:
  using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;
  using Operator = std::function<Vector(const Vector&)>;

  /// Builds `size` vectors, orthonormal in the sum of metric |x|^2. The first is `start` after two
  /// applications, which make it obey the constraints that an implicit step imposes.
  Arnoldi(const Operator& apply, const Vector& start, const Eigen::VectorXd& metric, int size);

  [[nodiscard]] const std::vector<RitzPair>& pairs() const { return pairs_; }

  /// The approximate eigenvector, of length 1.
  [[nodiscard]] Eigen::VectorXcd vector(const RitzPair& pair) const;

 private:
  std::vector<Vector> basis_;
  std::vector<RitzPair> pairs_;
};

}  // namespace twocol
