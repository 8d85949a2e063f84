// The Newton step towards a fixed point of the period map F, by a Krylov method.
//
// For the mismatch r = F(x) - x it solves (1 - F') d + g v = r, with a given change of the
// amplitude. The unknown g takes up the growth, along the direction v of the amplitude. F' is
// inexact, so a damping is added to 1 - F' that keeps the step short.
#pragma once

#include "pulsation/cycle/period_map.hpp"

namespace twocol {

class Shooting {
 public:
  /// For the map as it was last linearised. `swelling` is v.
  Shooting(PeriodMap& map, const OrbitSpace& space, const Eigen::VectorXd& swelling);

  struct Step {
    Eigen::VectorXd echo;      // F' d, the change of the lap's end
    Eigen::VectorXd leftover;  // of the mismatch, beyond the growth
    double growth = 0;         // the relative gain of amplitude in each period after that
  };

  /// The step that changes the amplitude by this share, to a residual of `accuracy`. The damping is
  /// raised if the step would be long. Later calls reuse the vectors.
  Step solve(const Eigen::VectorXd& mismatch, double swell, double accuracy, double damping);

  /// How many vectors the steps are made of.
  [[nodiscard]] int vectors() const { return static_cast<int>(basis_.cols()); }

 private:
  void extend(Eigen::VectorXd direction);

  PeriodMap& map_;
  const OrbitSpace& space_;
  Eigen::MatrixXd basis_;   // orthonormal; the first is v
  Eigen::MatrixXd images_;  // 1 - F' of it
  std::vector<double> swells_;
};

}  // namespace twocol
