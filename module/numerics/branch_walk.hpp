// Steps in amplitude along the branch of orbits that repeat but for their growth g(A).
#pragma once

#include "numerics/periodic_orbit.hpp"

namespace twocol {

class BranchWalk {
 public:
  explicit BranchWalk(const OrbitSearch& search) : search_(search) {}

  struct Advice {
    double swell = 0;   // the relative change of the amplitude that the growth calls for
    double share = 0;   // of it that should be made at once
    bool ends = false;  // g is negative all the way
  };

  /// `doubt` is the error that the growth may have, over the growth.
  Advice advise(const OrbitProgress& now, double doubt);

 private:
  [[nodiscard]] double towards_root(const OrbitProgress& now) const;
  [[nodiscard]] bool may_have_no_root() const;

  static constexpr double longest = 0.35;

  const OrbitSearch& search_;
  double reach_ = longest;
  double last_swell_ = 0;
  double first_amplitude_ = 0;
  double last_amplitude_ = 0;
  double grows_at_ = 0;  // the greatest amplitude that surely does
  int climbs_ = 0;
  double last_growth_ = 0;
  double last_doubt_ = 0;
  int agreeing_ = 0;  // laps in a row whose growth has the sign of the one before
  double boost_ = 1;
};

}  // namespace twocol
