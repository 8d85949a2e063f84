// One search for a stationary state, and the moves of which the strategies are made.
#pragma once

#include "solver/relaxation/relaxation.hpp"
#include "solver/relaxation/settling.hpp"

namespace twocol {

inline constexpr double gentle_stirring = 1e-3;  // of the surface gravity
inline constexpr double rough_tolerance = 1e-3;

/// Every move leaves the last good state in `model`, and throws ConvergenceError or Stopped.
class Search {
 public:
  Search(Effort& account, const Parameters& wanted, Model& present);

  /// Newton's method, which matches Teff if that is asked for.
  NewtonResult solve(Model guess, double tolerance, int max_iterations = 20);

  /// Settles until Newton's method can take over, which it tries from steps of `horizon` on, in
  /// dynamical times. Teff is matched on the way if it is close.
  void come_to_rest(const Settler::Manner& manner, double horizon = 30);

  /// Moves to a new grid that Newton's method cannot reach, and comes to rest there.
  void settle_on(int points);

  /// Follows the stationary solutions from another star's to this one's.
  void come_from_other_star();

  /// Takes a stationary state of about this star to the right Teff or base, to the full grid, and
  /// to a stable branch.
  void finish();

  [[nodiscard]] Model regridded(int points) const;
  [[nodiscard]] double radius() const;

  Effort& effort;
  Parameters parameters;
  Star star;
  RelaxationPlan plan;
  Model& model;
  Problem goal;
  /// In a last resort, the search goes around folds, turns a reversed roll around, and accepts a
  /// state to which its own slow disturbance leads back.
  bool is_patient = false;

 private:
  void reach_goal();
  void refine();
  void make_stable();
  bool follow_disturbance(bool is_last_try);
};

}  // namespace twocol
