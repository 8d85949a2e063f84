// How a lap answers small changes, in a Krylov space that grows by several vectors at a time.
//
// P is the derivative of the map from the cut to the cut: that of F, with the period stretched so
// that the phase stays zero. For a mismatch r the Newton step d solves
//
//     (1 - P) d + damping (d - s v) + g v = r,
//
// where v changes the amplitude, s is the given swell of d, and the unknown g is the growth of the
// amplitude that is left in each lap. A damping acts as an implicit step of 1 / damping laps.
#pragma once

#include "numerics/oscillator.hpp"

namespace twocol {

/// Throws ConvergenceError where the derivative is not finite.
class LapResponse {
 public:
  /// Linearises the oscillator's last lap.
  explicit LapResponse(Oscillator& oscillator);

  /// One column for each mismatch.
  struct Steps {
    Eigen::MatrixXd start;       // d
    Eigen::MatrixXd end;         // P d
    Eigen::RowVectorXd stretch;  // of ln(period), which d needs
    Eigen::RowVectorXd growth;   // g
    bool is_accurate = false;
  };

  /// Leaves residuals no longer than `accuracies`, if it can. Later calls reuse the vectors.
  Steps solve(const Eigen::MatrixXd& mismatches, const Eigen::RowVectorXd& swells, double damping,
              const Eigen::RowVectorXd& accuracies);

  /// The change of the end with ln(period).
  [[nodiscard]] const Eigen::VectorXd& motion() const { return motion_; }
  /// The stretches that bring changes of the end into the cut.
  [[nodiscard]] Eigen::RowVectorXd stretches_to_cut(const Eigen::MatrixXd& changes) const;
  [[nodiscard]] Eigen::MatrixXd in_cut(const Eigen::MatrixXd& changes) const;
  [[nodiscard]] double swell_by_stretch() const { return swell_by_stretch_; }

  [[nodiscard]] Eigen::RowVectorXd lengths(const Eigen::MatrixXd& changes) const;
  [[nodiscard]] Eigen::Index vectors() const { return basis_.cols(); }

  /// The space so far. Its basis is orthonormal, and begins with v.
  struct Space {
    const Eigen::MatrixXd& basis;
    const Eigen::MatrixXd& images;     // P basis
    const Eigen::MatrixXd& projected;  // P within the basis
    const Eigen::RowVectorXd& swells;
  };
  [[nodiscard]] Space space() const { return {basis_, images_, projected_, swells_}; }

  /// Adds these residuals to the space, and what else is likely to reduce them. Those in the first
  /// `slow` columns may lie in slow directions. False if the space can grow no more.
  bool enlarge(Eigen::MatrixXd residuals, Eigen::Index slow, double damping);

 private:
  [[nodiscard]] Eigen::MatrixXd new_directions(const Eigen::MatrixXd& candidates,
                                               Eigen::Index most) const;
  void extend(const Eigen::MatrixXd& candidates, Eigen::Index most);

  Oscillator& oscillator_;
  Eigen::VectorXd motion_;
  double swell_by_stretch_ = 0;

  Eigen::MatrixXd basis_;
  Eigen::MatrixXd images_;
  Eigen::MatrixXd projected_;
  Eigen::RowVectorXd stretches_;
  Eigen::RowVectorXd swells_;
  Eigen::Index newest_ = 0;  // how many the last extension added
};

}  // namespace twocol
