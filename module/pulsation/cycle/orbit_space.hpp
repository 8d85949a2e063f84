// How changes of a pulsating state are measured, and where in its period an orbit is cut.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "numerics/flat.hpp"
#include "numerics/sheaf.hpp"
#include "pulsation/adiabatic_modes.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// Vectors hold changes of all unknowns, zone after zone, as in solver/newton/correction.hpp.
class OrbitSpace {
 public:
  /// `rest` is the stationary state, and `mode` the order of the pulsation.
  OrbitSpace(const Model& rest, int mode);

  [[nodiscard]] int mode() const { return mode_; }

  /// Weights of the squares. They count each scale height alike, and fade in the atmosphere.
  [[nodiscard]] const Eigen::VectorXd& metric() const { return metric_; }
  [[nodiscard]] double length(const Eigen::VectorXd& x) const;
  [[nodiscard]] Eigen::VectorXd from_rest(const State& state) const;
  [[nodiscard]] double distance_from_rest(const State& state) const {
    return length(from_rest(state));
  }

  /// The change, faded out towards the photosphere.
  [[nodiscard]] Eigen::VectorXd interior(const Eigen::VectorXd& change) const;

  /// The speed of the surface in the mode alone, cm/s. Orbits are cut where it falls through zero:
  /// at the greatest radius, where there is no shock.
  [[nodiscard]] double speed(const Eigen::VectorXd& change) const { return speed_.dot(change); }
  [[nodiscard]] double speed(const State& state) const;
  [[nodiscard]] const Eigen::VectorXd& speed_weights() const { return speed_; }
  [[nodiscard]] Eigen::Matrix<double, 1, strand_count> speeds(const Sheaf& changes) const;

  /// Adds a force in the mode's shape, with this acceleration at the surface, to a time step.
  void push(const Model& model, double acceleration, TimeDerivative& time) const;

  /// The pulsation's own and the next few.
  [[nodiscard]] const std::vector<AdiabaticMode>& modes() const { return modes_; }
  /// The share of the kinetic energy of x that each of them has.
  [[nodiscard]] std::vector<double> energy_shares(const Eigen::VectorXcd& x) const;

 private:
  int mode_;
  double atmosphere_ = 0;  // g, above the interior
  State rest_;
  std::vector<double> masses_;
  std::array<double, 2> fraction_;
  std::vector<AdiabaticMode> modes_;
  Eigen::VectorXd metric_;
  Eigen::VectorXd speed_;
};

/// Adds `factor` times a change that may be large. Every cell keeps a positive width, and the faces
/// that follow the gas keep their mass.
void shift_state(Model& model, const BlockVector& change, double factor);

/// What that does to a small change.
void keep_masses(const Coefficients& constants, const State& state, BlockVector& change);

Eigen::VectorXd vector_between(const State& from, const State& to);

}  // namespace twocol
