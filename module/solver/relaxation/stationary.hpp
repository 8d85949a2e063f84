// Newton's method on the stationary equations, and continuation where it does not reach.
#pragma once

#include "solver/newton/effort.hpp"
#include "solver/relaxation/folds.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// Solves from `guess`, and on success puts the solution in `model`. A photosphere radius, if one
/// is given, sets the envelope's mass. With `own_scales`, the scales become those that these
/// parameters give for the solution's own L and Teff.
NewtonResult solve_stationary(Effort& effort, Model& model, Model guess,
                              const NewtonSettings& settings,
                              const Parameters* own_scales = nullptr);

/// The way of a stationary model's photosphere to `radius`, while its scales, viscosity and base's
/// radius become those of `to`.
Path path_to(const Model& model, const Coefficients& to, double radius);

/// Moves the model along that way, by changing the envelope's mass in steps.
/// Throws ConvergenceError or Stopped.
void move_to(Effort& effort, Model& model, const Coefficients& to, double radius);

/// Moves a stationary model's base to `base`, in steps. Throws ConvergenceError.
void move_base(Effort& effort, Model& model, const Base& base,
               const Parameters* own_scales = nullptr);

}  // namespace twocol
