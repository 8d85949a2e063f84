// A system that swings about a state of rest, as the search for its periodic orbits sees it.
#pragma once

#include <Eigen/Core>

namespace twocol {

/// It holds a start x and a period T. A lap takes it to the end F(x, T).
class Oscillator {
 public:
  virtual ~Oscillator() = default;

  /// Weights of the squares in the length of a change.
  [[nodiscard]] virtual const Eigen::VectorXd& metric() const = 0;
  /// A linear measure of a state's offset from rest. Orbits start where it is zero.
  [[nodiscard]] virtual const Eigen::VectorXd& phase() const = 0;

  struct Lap {
    Eigen::VectorXd mismatch;  // of the end from the start
    Eigen::VectorXd offset;    // of the end from rest
    double amplitude = 0;      // any smooth measure of the whole lap
    double lost = 0;           // share of it that the steps have damped, and the system would not
  };

  struct Manner {
    bool keeps_steps = false;    // else it may adapt them, and the period
    double tolerance = 0;        // of the end, relative to its offset
    bool is_linearised = false;  // will be asked for next
  };

  /// Takes a lap. Throws ConvergenceError.
  virtual Lap follow(const Manner& manner) = 0;

  /// Makes the last good lap's end, moved by `change`, the next start, and multiplies its period by
  /// exp(stretch). It may take only a share of both, which it returns.
  virtual double move(const Eigen::VectorXd& change, double stretch) = 0;

  /// Small changes, one in each column.
  struct Changes {
    Eigen::MatrixXd state;
    Eigen::RowVectorXd stretch = {};  // of ln(period)
    Eigen::RowVectorXd swell = {};    // of ln(amplitude)
  };

  /// From now on derivatives are those of the last lap. Returns changes that matter much: first one
  /// of the amplitude, then any that would ring for long.
  virtual Eigen::MatrixXd linearise() = 0;

  /// What changes of the start and the period do to the end and the amplitude.
  virtual Changes derivative(Changes changes) = 0;

  /// A guess at (1 + damping - F')^-1 drifts in the directions that change slowly. It may be empty.
  virtual Eigen::MatrixXd slow_responses(const Eigen::MatrixXd& drifts, double damping) = 0;
};

}  // namespace twocol
