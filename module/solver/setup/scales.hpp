// The scales of an envelope whose Teff is a result: the number of convective cells, the outer
// pressure and the other constants that follow from L and Teff.
#pragma once

#include "solver/newton/newton.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// The problem's constants with the scales of this L and Teff, and its own base.
/// Throws ConvergenceError if there is no such star.
Coefficients rescaled(const Problem& problem, Parameters star, double luminosity, double teff);

/// The Teff for which the scales were made.
double teff_of_scales(const Coefficients& constants);

/// Takes the parameters' L and Teff from the model, and renews its scales if they have drifted from
/// those. Returns whether it did. Throws ConvergenceError.
bool renew_scales(Parameters& parameters, Model& model, double tolerated_drift);

/// The change of a stationary state as its scales change by d ln L and d ln Teff, at a fixed base.
/// `newton` has factorised about this state, and last evaluated its matter in it.
BlockVector shift_with_scales(Newton& newton, const Parameters& star, const Model& model,
                              double ln_luminosity, double ln_teff);

/// The change of ln Teff that follows from a change of the state, at a fixed L.
double ln_teff_shift(const Model& model, const BlockVector& change);

}  // namespace twocol
