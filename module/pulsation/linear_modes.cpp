#include "pulsation/linear_modes.hpp"

#include <fmt/core.h>

#include <Eigen/Eigenvalues>

#include "numerics/complex_band_solver.hpp"
#include "numerics/error.hpp"
#include "pulsation/adiabatic_modes.hpp"
#include "scheme/shells.hpp"
#include "scheme/term_value.hpp"
#include "solver/newton/correction.hpp"
#include "solver/relaxation/settling.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

using Complex = std::complex<double>;
using Eigen::VectorXcd;

constexpr double least_likeness = 0.5;  // no two modes can both resemble a third so closely

class ModeSearch {
 public:
  ModeSearch(const Parameters& parameters, const Model& model)
      : problem_(model.problem), state_(model.state), masses_(face_masses(state_)) {
    problem_.constants.grid.lagrangian_faces =
        lagrangian_faces(state_, parameters.grid_lagrangian_temperature);
    inertia_ = terms_.inertia(problem_, state_, 1 / Star(parameters).dynamical_time);
    TimeDerivative at_rest;
    terms_.conserved(at_rest.reference);
    terms_.linearise(problem_, at_rest, state_);
    unknown_scales(problem_.constants, state_, scales_);
    for (int i = 0; i < terms_.zones(); ++i) {
      const double density =
          problem_.constants.fraction[up] * term_value<equations::CarriedDensity<up>>(terms_, i) +
          problem_.constants.fraction[down] *
              term_value<equations::CarriedDensity<down>>(terms_, i);
      mass_per_length_.push_back(density * sphere_area(state_[i][unknown::radius]));
    }
  }

  [[nodiscard]] std::vector<AdiabaticMode> guides(int count) const {
    return adiabatic_modes(terms_, problem_.constants, state_, count);
  }

  /// Arnoldi's method on (K + s M)^-1 M finds the modes near s, starting with a push in the shape
  /// of the guide. If the one most like it has not converged, s moves there.
  [[nodiscard]] LinearMode mode_like(const AdiabaticMode& guide, int order) const {
    Complex shift(0, guide.frequency);
    for (const int size : {14, 24, 40}) {
      const auto [mode, error] = best_near(shift, guide, size);
      if (error < 1e-7 && mode.likeness > least_likeness) return mode;
      if (mode.likeness > least_likeness) shift = mode.sigma + 1e-3 * guide.frequency;
    }
    throw ConvergenceError(fmt::format(
        "mode {} cannot be identified: near its adiabatic period of {:.4g} d, no oscillation of "
        "the envelope resembles it",
        order, 2 * constants::pi / guide.frequency / 86400));
  }

 private:
  [[nodiscard]] VectorXcd displacement(const VectorXcd& x) const {
    VectorXcd moved(terms_.zones());
    for (int i = 0; i < terms_.zones(); ++i) {
      moved(i) = x(i * block_size + unknown::radius) +
                 x(i * block_size + unknown::mass_above) / mass_per_length_[i];
    }
    return moved;
  }

  [[nodiscard]] double likeness(const VectorXcd& x, const AdiabaticMode& guide) const {
    const VectorXcd moved = displacement(x);
    Complex overlap = 0;
    double own = 0;
    double guides = 0;
    for (int i = 0; i < terms_.zones(); ++i) {
      overlap += masses_[i] * moved(i) * guide.displacement[i];
      own += masses_[i] * std::norm(moved(i));
      guides += masses_[i] * guide.displacement[i] * guide.displacement[i];
    }
    return std::norm(overlap) / (own * guides);
  }

  /// The weights of the inner product: the root of the mass, on the velocities alone, makes it the
  /// kinetic energy. A little of the rest keeps it definite.
  [[nodiscard]] Eigen::VectorXd weights() const {
    Eigen::VectorXd all = Eigen::VectorXd::Zero(terms_.zones() * block_size);
    for (int i = 0; i < terms_.zones(); ++i) {
      const double weight = std::sqrt(masses_[i] / problem_.constants.base.mass_above);
      for (int k = 0; k < unknown::radius; ++k) all(i * block_size + k) = weight / scales_[i][k];
      for (const Column c : {up, down}) all(i * block_size + unknown::luminosity + c) = 0;
    }
    return all;
  }

  [[nodiscard]] std::pair<LinearMode, double> best_near(Complex shift, const AdiabaticMode& guide,
                                                        int size) const {
    const ComplexBandSolver solver(terms_.jacobian(), shift, inertia_, scales_);
    const auto apply = [&](const VectorXcd& x) {
      VectorXcd pushed = VectorXcd::Zero(x.size());
      inertia_.for_each([&](int i, BlockEntry entry, double value) {
        pushed(i * block_size + entry.row) +=
            value * x((i + entry.offset) * block_size + entry.column);
      });
      return solver.solve(pushed);
    };
    const Eigen::VectorXd metric = weights().cwiseAbs2();
    const auto length = [&](const VectorXcd& x) { return std::sqrt(x.cwiseAbs2().dot(metric)); };

    Eigen::MatrixXcd basis(metric.size(), size + 1);
    Eigen::MatrixXcd hessenberg = Eigen::MatrixXcd::Zero(size + 1, size);
    VectorXcd next = VectorXcd::Zero(metric.size());
    for (int i = 0; i < terms_.zones(); ++i) {
      for (const Column c : {up, down})
        next(i * block_size + unknown::velocity + c) = guide.displacement[i];
    }
    next = apply(apply(next));  // now it obeys the constraints
    basis.col(0) = next / length(next);
    for (int k = 0; k < size; ++k) {
      next = apply(basis.col(k));
      for (int pass = 0; pass < 2; ++pass) {
        const VectorXcd overlap = basis.leftCols(k + 1).adjoint() * next.cwiseProduct(metric);
        next -= basis.leftCols(k + 1) * overlap;
        hessenberg.col(k).head(k + 1) += overlap;
      }
      hessenberg(k + 1, k) = length(next);
      basis.col(k + 1) = next / length(next);
    }

    // A thermal mode may move the gas in the same shape, slowly; the push hardly excites it.
    const Eigen::ComplexEigenSolver<Eigen::MatrixXcd> ritz(hessenberg.topRows(size));
    const VectorXcd excited = ritz.eigenvectors().partialPivLu().solve(VectorXcd::Unit(size, 0));
    int best = 0;
    double best_score = -1;
    for (int k = 0; k < size; ++k) {
      const double score = std::abs(excited(k) / std::pow(ritz.eigenvalues()(k), 2)) *
                           likeness(basis.leftCols(size) * ritz.eigenvectors().col(k), guide);
      const double frequency = (shift - 1.0 / ritz.eigenvalues()(k)).imag();
      if (score > best_score && std::abs(frequency / guide.frequency - 1) < 0.4) {
        best_score = score;
        best = k;
      }
    }
    const Complex gain = ritz.eigenvalues()(best);
    const double error =
        std::abs(hessenberg(size, size - 1) * ritz.eigenvectors()(size - 1, best) / gain);
    const VectorXcd x = apply(basis.leftCols(size) * ritz.eigenvectors().col(best));
    return {mode_from(shift - 1.0 / gain, x, guide), best_score < 0 ? 1 : error};
  }

  [[nodiscard]] LinearMode mode_from(Complex sigma, VectorXcd x, const AdiabaticMode& guide) const {
    x *= state_.back()[unknown::radius] / displacement(x)(terms_.zones() - 1);
    const VectorXcd moved = displacement(x);
    LinearMode mode{.sigma = sigma,
                    .adiabatic_period = 2 * constants::pi / guide.frequency,
                    .likeness = likeness(x, guide),
                    .change = {state_, state_},
                    .displacement = {moved.begin(), moved.end()}};
    for (int j = 0; j < x.size(); ++j) {
      mode.change[0][j / block_size][j % block_size] = x(j).real();
      mode.change[1][j / block_size][j % block_size] = x(j).imag();
    }
    return mode;
  }

  Problem problem_;
  const State& state_;
  std::vector<double> masses_;
  std::vector<double> mass_per_length_;
  Assembler terms_;
  BlockMatrix inertia_;
  BlockVector scales_;
};

}  // namespace

std::vector<LinearMode> linear_modes(const Parameters& parameters, const Model& model, int first,
                                     int last) {
  const ModeSearch search(parameters, model);
  const std::vector<AdiabaticMode> guides = search.guides(last + 1);
  std::vector<LinearMode> modes;
  for (int order = first; order <= last; ++order) {
    modes.push_back(search.mode_like(guides[order], order));
  }
  return modes;
}

}  // namespace twocol
