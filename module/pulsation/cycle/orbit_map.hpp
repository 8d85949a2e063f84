// One period of a pulsating star as a smooth map of its start and its duration, with its exact
// derivative. The steps are fixed shares of the period.
#pragma once

#include "numerics/oscillator.hpp"
#include "pulsation/cycle/orbit_space.hpp"
#include "solver/time/evolution.hpp"
#include "solver/time/tangent.hpp"

namespace twocol {

class OrbitMap {
 public:
  /// `room` is that of the Tangent.
  OrbitMap(Effort& effort, const OrbitSpace& space, const Problem& problem, int orientation,
           std::size_t room);

  struct Course {
    Parameters parameters;
    double period = 0;  // s
    /// The last lap's steps are stretched to the period, and one that cannot be solved is halved.
    /// Else new ones are chosen, and end at the next cut.
    bool keeps_steps = false;
    bool is_linearised = false;  // so that this can go on beside it
  };

  /// Throws ConvergenceError or Stopped.
  void follow(const State& start, const Course& course);

  /// Of the last lap.
  [[nodiscard]] const Tape& tape() const { return *tape_; }
  [[nodiscard]] const Trajectory& end() const { return now_; }
  /// Of a sine with the mean squared speed of the mode, cm/s.
  [[nodiscard]] double amplitude() const;

  /// From now on derivatives are those of the last lap.
  void linearise();
  [[nodiscard]] const Tape& linearised() const { return *tangent_.tape(); }
  [[nodiscard]] Tangent& tangent() { return tangent_; }
  [[nodiscard]] const Tangent& tangent() const { return tangent_; }

  using Changes = Oscillator::Changes;

  /// What changes of that lap's start and period do to its end and its amplitude. The first
  /// columns also get these other equations.
  [[nodiscard]] Changes derivative(Changes changes, std::span<const Problem> equations = {},
                                   const Tangent::Watcher& watcher = {});

 private:
  void keep_step(const TimeDerivative& time);
  [[nodiscard]] double span_of(std::size_t n) const;
  void take_step(Evolution& evolution, double length, int halvings_left);

  Effort& effort_;
  const OrbitSpace& space_;
  Trajectory now_;
  std::shared_ptr<Tape> tape_;
  Tangent tangent_;
  std::vector<double> swell_by_speed_;  // d ln(amplitude) / d(speed), at each step
};

}  // namespace twocol
