#include "pulsation/cycle/amplitude_search.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace twocol {

// Weighted least squares, in which the expected slope counts as one more measure. Far measures
// count less, since the line bends, and so do old ones, since the envelope's heat was another.
AmplitudeSearch::Line AmplitudeSearch::fit(double expected_slope) const {
  constexpr double bend = 0.5;
  constexpr double ageing = 1.1;  // of the noise, each period
  Eigen::MatrixX2d design(measures_.size() + 1, 2);
  Eigen::VectorXd measured(design.rows());
  design.row(0) << 0, 2 / expected_slope;
  measured(0) = 2;
  for (Eigen::Index age = 0; age < std::ssize(measures_); ++age) {
    const Measure& measure = measures_[measures_.size() - 1 - age];
    const double x = std::pow(measure.amplitude / measures_.back().amplitude, 2) - 1;
    const double error =
        std::hypot(measure.noise * std::pow(ageing, age), bend * expected_slope * x * x);
    design.row(age + 1) << 1 / error, x / error;
    measured(age + 1) = measure.growth / error;
  }
  Eigen::Matrix2d covariance;
  Eigen::Vector2d line;
  // A derivative now and then gives a wild growth, which Cauchy's weights set aside.
  Eigen::VectorXd weights = Eigen::VectorXd::Ones(design.rows());
  for (int pass = 0; pass < 4; ++pass) {
    const Eigen::Matrix2Xd weighted = design.transpose() * weights.asDiagonal();
    covariance = weighted.lazyProduct(design).inverse();
    line = covariance * weighted.lazyProduct(measured);
    weights = 1 / (1 + (design.lazyProduct(line) - measured).array().square() / 9);
  }
  // The grid makes the growth ragged, which shows as a scatter beyond the noise.
  const double scatter = (design.lazyProduct(line) - measured).cwiseAbs2().dot(weights) /
                         std::max(static_cast<double>(design.rows()) - 2, 1.0);
  return {line(0), line(1), std::sqrt(covariance(0, 0) * std::max(scatter, 1.0))};
}

AmplitudeSearch::Advice AmplitudeSearch::advise(double amplitude, double growth, double noise) {
  constexpr double longest_rise = 0.2;
  constexpr double longest_fall = 0.35;
  // Shocks make the growth fall faster than with the square of the amplitude.
  constexpr double steepening = 1.7;
  measures_.push_back({amplitude, growth, noise});
  const double lost = std::max({linear_growth_ - growth, std::abs(linear_growth_) / 3, 5e-4});
  const Line line = fit(-steepening * lost);
  const double slope = std::min(line.slope, -0.3 * lost);
  const double whole = std::sqrt(std::max(1 - line.growth / slope, 0.0)) - 1;
  const double trust = 1 / (1 + std::pow(line.error / line.growth, 2) / 2);
  return {std::clamp(trust * whole, -longest_fall, longest_rise),
          std::hypot(whole, line.error / (2 * slope))};
}

}  // namespace twocol
