#include "numerics/arnoldi.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace twocol {
namespace {

constexpr int dimension = 60;

/// Triangular but for a rotation, so its eigenvalues are 3, 2 i, -2 i and 1/k. It is not normal.
Eigen::VectorXd apply(const Eigen::VectorXd& x) {
  Eigen::VectorXd y(dimension);
  y(0) = 3 * x(0) + x.tail(dimension - 1).sum();
  y(1) = -2 * x(2) + x(5);
  y(2) = 2 * x(1);
  for (int k = 3; k < dimension; ++k) y(k) = x(k) / k;
  return y;
}

TEST(Arnoldi, FindsTheLargestEigenvaluesAndKnowsItsErrors) {
  const Eigen::VectorXd metric = Eigen::VectorXd::LinSpaced(dimension, 1, 100);
  const Eigen::VectorXd start = Eigen::VectorXd::Ones(dimension);
  const Arnoldi<double> arnoldi(apply, start, metric, 14);
  const auto length = [&](const Eigen::VectorXcd& x) {
    return std::sqrt(x.cwiseAbs2().dot(metric));
  };
  const std::complex<double> i(0, 1);

  Eigen::VectorXcd first = Eigen::VectorXcd::Zero(dimension);
  for (const RitzPair& pair : arnoldi.pairs()) {
    const Eigen::VectorXcd x = arnoldi.vector(pair);
    const Eigen::VectorXcd image = apply(x.real()) + i * apply(x.imag());
    EXPECT_NEAR(length(x), 1, 1e-12);
    EXPECT_NEAR(length(image - pair.value * x), pair.residual, 1e-12);
    if (std::abs(pair.value - 3.0) < 1e-6) {
      EXPECT_LT(x.imag().norm(), 1e-12);
    }
    first += pair.excitation * x;
  }
  const Eigen::VectorXcd pushed = apply(apply(start));
  EXPECT_LT(length(first - pushed / length(pushed)), 1e-10);
  for (const std::complex<double> known : {3.0 + 0.0 * i, 2.0 * i, -2.0 * i}) {
    EXPECT_TRUE(std::any_of(arnoldi.pairs().begin(), arnoldi.pairs().end(), [&](const auto& pair) {
      return std::abs(pair.value - known) < 1e-10;
    })) << known;
  }
}

}  // namespace
}  // namespace twocol
