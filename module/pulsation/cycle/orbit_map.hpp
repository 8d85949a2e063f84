// One period of a pulsating star as a smooth map of its start and its duration, with its exact
// derivative. The steps are fixed shares of the period.
#pragma once

#include "numerics/oscillator.hpp"
#include "pulsation/cycle/period_map.hpp"
#include "solver/time/tangent.hpp"

namespace twocol {

class OrbitMap {
 public:
  OrbitMap(Effort& effort, const OrbitSpace& space, const Problem& problem, int orientation);

  /// Chooses new steps, on the way from `start` to the next cut. `period` is the expected one, in
  /// s. Throws ConvergenceError or Stopped.
  void choose_steps(const Parameters& parameters, const State& start, double period);

  /// Takes the last lap's steps again, stretched to this period. One that cannot be solved is
  /// halved, and stays so. Returns how many were. Throws ConvergenceError or Stopped.
  int follow(const Parameters& parameters, const State& start, double period);

  /// Of the last lap.
  [[nodiscard]] const Tape& tape() const { return tape_; }
  [[nodiscard]] const Trajectory& end() const { return now_; }
  /// Of a sine with the mean squared speed of the mode, cm/s.
  [[nodiscard]] double amplitude() const;

  /// From now on derivatives are those of the last lap.
  void linearise();
  [[nodiscard]] const Tape& linearised() const { return linearised_; }

  using Changes = Oscillator::Changes;

  /// What changes of that lap's start and period do to its end and its amplitude. The first
  /// columns also get these variations of the equations.
  [[nodiscard]] Changes derivative(Changes changes, std::span<const Variation> equations = {},
                                   const Tangent::Watcher& watcher = {});

 private:
  void begin_tape(const State& start);
  void keep_step();
  [[nodiscard]] double span_of(std::size_t n) const;
  int take_step(Evolution& evolution, double length, int halvings_left);

  Effort& effort_;
  const OrbitSpace& space_;
  Trajectory now_;
  Tape tape_;
  Tape linearised_;
  Tangent tangent_;
  std::vector<double> swell_by_speed_;  // d ln(amplitude) / d(speed), at each step
};

}  // namespace twocol
