// The stationary envelope on a base that a host prescribes. Its Teff is then a result.
#pragma once

#include "solver/relaxation/relaxation.hpp"

namespace twocol {

/// A call for the stationary state on a base.
struct Matching {
  Base base;
  bool is_trial = false;              // then a closed base tolerates more drift of the scales
  const Model* last_trial = nullptr;  // a stationary state, to start from if it is nearer
  bool last_trial_jumped = false;
};

/// On an open base the scales are solved for, so that the base alone decides the answer. On a
/// closed one they are held while a host iterates, and renewed when they have drifted.
///
/// Sets the parameters' L and Teff, and returns whether the answer lies on another branch of
/// solutions than the model that was given. Throws ConvergenceError or Stopped.
bool relax_on_base(Effort& effort, Parameters& parameters, Model& model, Start start,
                   const Matching& matching);

}  // namespace twocol
