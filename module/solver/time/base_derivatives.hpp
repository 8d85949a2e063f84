// How the state at the base responds to what is prescribed there.
#pragma once

#include "solver/newton/newton.hpp"
#include "solver/setup/model.hpp"
#include "solver/time/history.hpp"

namespace twocol {

/// Changes of zone 0, as in correction.hpp.
struct BaseDerivatives {
  Block by_ln_radius = {};
  Block by_velocity = {};
  Block by_ln_luminosity = {};
  Block by_ln_mass = {};  // the enclosed one, at a fixed total
};

/// A time step on which Newton's method has just converged.
struct Solved {
  Newton& newton;
  const Problem& problem;
  const TimeDerivative& time;
  const State& state;
};

/// Carries the derivative by one of the base's values through the steps of a call.
class BaseTangent {
 public:
  /// `given` is the change of what the base's equations prescribe in this step.
  Block follow(const Solved& solved, const Block& given, double step, bool more_to_come);

 private:
  History history_;  // of the changes; empty before the first step
  TimeDerivative time_;
  BlockVector change_;
};

}  // namespace twocol
