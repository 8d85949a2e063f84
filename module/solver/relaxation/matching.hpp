// The stationary envelope on a base that a host prescribes. Its Teff is then a result.
#pragma once

#include "solver/relaxation/relaxation.hpp"

namespace twocol {

/// N, the outer pressure and the grid's time scale follow from L and Teff. They are held fixed
/// while a host iterates, so that its derivatives are exact, and renewed when they have drifted.
/// This takes L and Teff from the model, and returns whether it had to renew them.
bool renew_scales(Parameters& parameters, Model& model, double tolerated_drift);

/// A trial tolerates more drift within the call. Sets the parameters' L and Teff.
/// Throws ConvergenceError or Stopped.
void relax_on_base(Effort& effort, Parameters& parameters, Model& model, Start start,
                   const Base& base, bool is_trial);

}  // namespace twocol
