// The map from one greatest radius of a pulsation to the next, and its derivative.
#pragma once

#include <functional>

#include "pulsation/cycle/orbit_space.hpp"
#include "solver/time/evolution.hpp"

namespace twocol {

class PeriodMap {
 public:
  PeriodMap(Effort& effort, const OrbitSpace& space) : effort_(effort), space_(space) {}

  struct Lap {
    Parameters parameters;  // which set the steps
    double period = 0;      // expected, s
    bool is_linearised = false;
    /// Of the state from a line, by largest_change(), over steps that the derivative takes as one.
    double largest_bend = 0.05;
    double least_share = 0.6;  // of the period, before the lap may end
    /// At each time, a rate in s^-1 by which the mode's speed is driven up.
    std::function<double(double)> pumping = {};
    std::function<void(const Trajectory&)> after_step = {};
  };

  /// Takes the state alone, without its past, to the next cut. Returns the time that this took.
  /// Throws ConvergenceError or Stopped.
  double follow(Trajectory& trajectory, const Lap& lap);

  struct Echo {
    Eigen::VectorXd change;  // at the cut
    double swell = 0;        // the relative change of the amplitude
  };

  /// What a small change at the start of the last linearised lap does.
  [[nodiscard]] Echo derivative(const Eigen::VectorXd& change);

  /// Moves a change at the end of that lap along the orbit, until it lies in the cut.
  [[nodiscard]] Eigen::VectorXd in_cut(const Eigen::VectorXd& change) const;

  /// Of a sine with the mean squared speed of the mode in the last lap, cm/s.
  [[nodiscard]] double amplitude() const { return amplitude_; }

 private:
  struct Step {
    double length = 0;
    double speed = 0;
    TimeDerivative time;
    State state;
    MatterValues matter;
    BlockSolver factors;  // of the first steps only, for lack of memory
  };

  [[nodiscard]] double longest_kept(const Trajectory& trajectory, const Lap& lap) const;
  [[nodiscard]] std::size_t steps_with_factors() const;
  void keep(const Trajectory& trajectory, double length);
  void factorise(const Step& step);
  void note_motion(const Trajectory& trajectory);

  Effort& effort_;
  const OrbitSpace& space_;
  Problem problem_;
  std::vector<Step> steps_;  // the first is the start; more than are in use, to save allocations
  std::size_t count_ = 0;
  History kept_;            // of those steps
  Eigen::VectorXd motion_;  // at the cut, over the change of the mode's speed
  double amplitude_ = 0;
};

}  // namespace twocol
