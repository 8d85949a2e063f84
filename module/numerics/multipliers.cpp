#include "numerics/multipliers.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>

namespace twocol {
namespace {

constexpr double least_modulus = 0.5;
constexpr double near_modulus = 0.9;
constexpr double vague_error = 0.2;
// A star's disturbances are far from orthogonal, and a value can be off by this many residuals.
constexpr double sensitivity = 10;

void append_parts(Eigen::MatrixXd& columns, const Eigen::VectorXcd& shape) {
  const Eigen::Index parts = shape.imag().isZero(0) ? 1 : 2;
  columns.conservativeResize(shape.size(), columns.cols() + parts);
  columns.col(columns.cols() - parts) = shape.real();
  if (parts == 2) columns.rightCols<1>() = shape.imag();
}

struct Estimate : Multiplier {
  Eigen::VectorXcd residual;
};

/// By the method of Rayleigh and Ritz.
std::vector<Estimate> estimates(const LapResponse& response) {
  const auto [basis, images, projected, swells] = response.space();
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(projected);
  const Eigen::VectorXcd& values = solver.eigenvalues();
  // A pair's two columns are the parts of the upper one's vector, and its rows those of the
  // adjoint.
  const Eigen::MatrixXd& right = solver.pseudoEigenvectors();
  const Eigen::MatrixXd left = right.partialPivLu().inverse();
  const auto parts_at = [&](Eigen::Index k) { return values(k).imag() == 0 ? 1 : 2; };

  Eigen::Index own = -1;
  double greatest = 0;
  for (Eigen::Index k = 0; k < values.size(); k += parts_at(k)) {
    const double share =
        std::abs(swells * right.middleCols(k, parts_at(k)) * left.col(0).segment(k, parts_at(k)));
    if (!is_slow(values(k)) || share < greatest) continue;
    own = k;
    greatest = share;
  }

  std::vector<Estimate> found;
  for (Eigen::Index k = 0; k < values.size(); k += parts_at(k)) {
    const std::complex<double> value = values(k);
    const bool is_crowded = is_slow(value) && k != own && std::abs(value) <= 1;
    if (std::abs(value) < least_modulus || is_crowded) continue;
    const auto coordinates = right.middleCols(k, parts_at(k));
    const auto combined = [&](const Eigen::MatrixXd& columns) {
      Eigen::VectorXcd sum = columns * coordinates.col(0) / coordinates.norm();
      if (parts_at(k) == 2) sum.imag() = columns * coordinates.col(1) / coordinates.norm();
      return sum;
    };
    Estimate& next = found.emplace_back(Estimate{{value, 0, combined(basis), k == own}, {}});
    next.residual = combined(images) - value * next.shape;
    next.error = sensitivity * response.lengths(next.residual.cwiseAbs())(0);
  }
  std::ranges::sort(found, std::greater(), [](const Estimate& it) { return std::abs(it.value); });
  return found;
}

/// Less those that are no more than a guess, and slow ones that may well be below 1.
std::vector<Multiplier> credible(const std::vector<Estimate>& all) {
  std::vector<Multiplier> kept;
  for (const Multiplier& it : all) {
    const double modulus = std::abs(it.value);
    const bool is_crowded = is_slow(it.value) && modulus - it.error <= 1;
    if (it.is_own || (!is_crowded && it.error < vague_error * modulus)) kept.push_back(it);
  }
  return kept;
}

}  // namespace

std::vector<Multiplier> find_multipliers(LapResponse& response, double accuracy, int most_sweeps) {
  for (int sweep = 0;; ++sweep) {
    const std::vector<Estimate> found = estimates(response);
    Eigen::MatrixXd residuals;
    Eigen::Index slow = 0;
    for (const bool takes_slow : {true, false}) {
      for (const Estimate& it : found) {
        const double modulus = std::abs(it.value);
        // A slow one counts only if it is the amplitude's, or clearly grows.
        const bool is_thermal =
            !it.is_own && (is_slow(it.value) || (std::arg(it.value) < 0.3 && it.error > 0.01));
        const bool is_near =
            is_thermal ? modulus - it.error > 1 : modulus + it.error / 3 > near_modulus;
        const double wanted = accuracy * std::max(1.0, 20 * std::abs(modulus - 1));
        if (is_slow(it.value) == takes_slow && is_near && it.error > wanted) {
          append_parts(residuals, it.residual);
        }
      }
      if (takes_slow) slow = residuals.cols();
    }
    if (residuals.cols() == 0 || sweep == most_sweeps ||
        !response.enlarge(residuals, slow, 10 * accuracy)) {
      return credible(found);
    }
  }
}

}  // namespace twocol
