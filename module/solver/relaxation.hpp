// Finds the stationary convective envelope.
#pragma once

#include "solver/effort.hpp"
#include "solver/parameters.hpp"

namespace twocol {

struct Model {
  Problem problem;
  State state;
};

/// The radiative or mixing-length envelope of the star, on an adapted grid.
Model static_model(const Parameters& parameters, const Microphysics& microphysics, int points,
                   double mixing_length);

/// Takes `model` to the stable stationary state on parameters.points points. With `keep_teff` the
/// envelope's mass is adjusted to give parameters.teff; otherwise the base stays as it is.
/// Throws ConvergenceError or Stopped, and leaves the last good state in `model`.
void relax(Effort& effort, const Parameters& parameters, Model& model, bool keep_teff);

}  // namespace twocol
