// Follows an envelope accurately in time.
#pragma once

#include <functional>
#include <optional>

#include "solver/newton/effort.hpp"
#include "solver/setup/model.hpp"
#include "solver/time/base_derivatives.hpp"
#include "solver/time/history.hpp"

namespace twocol {

/// A model on its way through time.
struct Trajectory {
  Model model;
  History history;       // empty until the first step
  double time = 0;       // s
  double next_step = 0;  // s; zero until the first step
  int orientation = 0;   // the sign of the Jacobian's determinant for short steps

  // Of the last call.
  double last_duration = 0;   // s
  double last_base_rise = 0;  // cm
  BaseDerivatives base_derivatives = {};
};

/// What a host does to the envelope during one call.
struct Drive {
  std::optional<Base> base;  // at the end; without it the base stands still
  bool differentiate = false;

  /// Adds sources for a step from this model, by shifting the references. Returns their heat,
  /// erg/s.
  std::function<double(const Model&, double step, TimeDerivative&)> force;
  bool is_gentle = false;       // those sources change smoothly
  bool keeps_jacobian = false;  // of the last call, since which the work space has not been used
};

/// One call's worth of time. After an exception the trajectory holds the last good state.
class Evolution {
 public:
  Evolution(Effort& effort, const Parameters& parameters, Trajectory& trajectory, double duration,
            Drive drive);

  /// In steps of its own choice. Throws ConvergenceError or Stopped.
  void run();

  /// One such step, of at most `longest` seconds. Returns its length.
  double step(double longest);

  /// One step of just this length, whatever its error. False, and no step is taken, if Newton's
  /// method fails.
  bool step_exactly(double step);

  /// The time formula of the step last posed, without any sources.
  [[nodiscard]] const TimeDerivative& formula() const { return time_; }

  /// States the equations of the next step, in the trajectory's problem and in what it returns.
  const TimeDerivative& pose(double step);

  /// Takes the step last posed. Newton's method must just have converged on `solution`.
  void accept(double step, State& solution);

 private:
  struct Rise {
    double share;     // of the whole rise
    double momentum;  // what the base's earlier motion adds, in cm
  };

  /// `s` is a fraction of the duration.
  [[nodiscard]] Rise rise_at(double s) const;
  [[nodiscard]] double fraction_after(double step) const;
  NewtonResult solve(double step);

  Effort& effort_;
  const Parameters& parameters_;
  Trajectory& trajectory_;
  Drive drive_;
  double duration_;
  double left_;
  double end_;
  Base start_;

  State guess_;
  State trial_;
  BlockVector surprise_;
  TimeDerivative time_;
  TimeDerivative forced_time_;
  double heat_ = 0;
  BaseTangent by_motion_;
  BaseTangent by_luminosity_;
};

}  // namespace twocol
