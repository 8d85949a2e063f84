// Follows an envelope in time, with ever longer steps, as it comes to rest.
#pragma once

#include "solver/newton/effort.hpp"
#include "solver/setup/model.hpp"
#include "solver/setup/relaxation_plan.hpp"
#include "solver/setup/star.hpp"
#include "solver/time/history.hpp"

namespace twocol {

/// The path is not accurate in time; only its end matters. Unstable layers are stirred gently in
/// the proper sense of rotation. That breaks the symmetry between the columns, so convection cannot
/// fail to start, and it ends a little stronger than the stationary state that is sought.
class Settler {
 public:
  struct Manner {
    double first_step = 0;  // s
    double stirring = 0;    // an acceleration, in units of the surface gravity
    /// Viscosity at depth for the first dynamical time. A slight imbalance there would otherwise
    /// reach the surface as a shock.
    double calming = 0;
  };

  Settler(Effort& effort, const Parameters& parameters, Model& model, const Manner& manner);

  /// Goes on until a step of this length succeeds. The model always holds the last good state.
  /// Throws ConvergenceError.
  void reach_step(double length);

  /// The Kelvin-Helmholtz time of the envelope, in s.
  [[nodiscard]] double thermal_time() const { return thermal_time_; }

 private:
  void take_stock();
  bool try_step();

  Effort& effort_;
  Star star_;
  RelaxationPlan plan_;
  Problem problem_;
  State& state_;
  double step_;
  double stirring_;
  double calming_;

  History history_;
  TimeDerivative time_;
  State trial_;
  std::vector<double> force_;  // of the stirring, by face
  double thermal_time_ = 0;
  double age_ = 0;
  int attempts_ = 0;
  int orientation_ = 0;  // the sign of the Jacobian's determinant for short steps
  std::string trouble_ = "the flow keeps changing";
};

/// How far the updraft's gradient exceeds the adiabatic one at a face, from 0 to at most 1.
double superadiabaticity(const Assembler& assembler, int face);

}  // namespace twocol
