// The small dense eigenvalue problem that ends Arnoldi's method.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <vector>

namespace twocol {

struct RitzPair {
  std::complex<double> value;
  double residual = 0;              // |A x - value x|, for |x| = 1
  std::complex<double> excitation;  // how much of x the first vector of the basis holds
  /// Of x in the basis. The largest is real and positive, so a real mode has a real x.
  std::vector<std::complex<double>> coordinates;
};

/// `hessenberg` has one row more than it has columns.
std::vector<RitzPair> ritz_pairs(const Eigen::MatrixXcd& hessenberg);

}  // namespace twocol
