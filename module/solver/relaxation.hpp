// Finds the stationary convective envelope.
#pragma once

#include "solver/effort.hpp"
#include "solver/model.hpp"

namespace twocol {

/// Takes `model` to the stable stationary state on parameters.points points. With `keep_teff` the
/// envelope's mass is adjusted to give parameters.teff; otherwise the base stays as it is.
/// Throws ConvergenceError or Stopped, and leaves the last good state in `model`.
void relax(Effort& effort, const Parameters& parameters, Model& model, bool keep_teff);

}  // namespace twocol
