// The equations about a stationary state, (K + sigma M) x = 0, and their modes near a given sigma.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <vector>

#include "numerics/arnoldi.hpp"
#include "numerics/complex_band_solver.hpp"
#include "pulsation/linear_modes.hpp"
#include "scheme/assembler.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// Vectors hold the changes of all unknowns, zone after zone, as in solver/newton/correction.hpp.
struct Linearised {
  Linearised(const Parameters& parameters, const Model& model);

  /// Of the gas at each face, in cm.
  [[nodiscard]] Eigen::VectorXcd displacement(const Eigen::VectorXcd& x) const;
  /// The share of the mean flow in the kinetic energy of a mode. The rest is the columns' slip.
  [[nodiscard]] double mean_flow_share(const Eigen::VectorXcd& x, std::complex<double> sigma) const;

  /// Scaled so that the surface moves by its radius. It lacks what comes from an adiabatic mode.
  [[nodiscard]] LinearMode mode(std::complex<double> sigma, Eigen::VectorXcd x) const;

  Problem problem;
  const State& state;
  Assembler terms;      // holds K
  BlockMatrix inertia;  // M
  BlockVector scales;
  std::vector<double> masses;           // around each face
  std::vector<double> mass_per_length;  // there
};

/// A change of both columns' velocities at each face, and of nothing else.
Eigen::VectorXcd as_velocities(const std::vector<double>& push);

/// Arnoldi's method on (K + shift M)^-1 M, whose largest eigenvalues are the modes near the shift.
class ModesNear {
 public:
  /// Starts from the change `push`.
  ModesNear(const Linearised& equations, std::complex<double> shift, const Eigen::VectorXcd& push,
            int size);

  [[nodiscard]] const std::vector<RitzPair>& candidates() const { return arnoldi_.pairs(); }
  [[nodiscard]] std::complex<double> sigma(const RitzPair& pair) const {
    return shift_ - 1.0 / pair.value;
  }
  [[nodiscard]] Eigen::VectorXcd shape(const RitzPair& pair) const { return arnoldi_.vector(pair); }
  /// The same after one more iteration.
  [[nodiscard]] Eigen::VectorXcd refined_shape(const RitzPair& pair) const {
    return apply(shape(pair));
  }

 private:
  [[nodiscard]] Eigen::VectorXcd apply(const Eigen::VectorXcd& x) const;

  const BlockMatrix& inertia_;
  std::complex<double> shift_;
  ComplexBandSolver solver_;
  Arnoldi<std::complex<double>> arnoldi_;
};

}  // namespace twocol
