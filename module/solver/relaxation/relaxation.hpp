// Finds the stable stationary envelope.
#pragma once

#include <optional>

#include "solver/newton/effort.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// What the model that relax() is given can be used for.
enum class Start {
  afresh,      // nothing: it is the star's radiative model
  host,        // its base and composition, and a last resort
  moving,      // a starting point
  stationary,  // a first guess: it is the solution for other parameters
};

/// What a strategy comes to.
enum class Reached {
  nothing,     // it does not apply
  stationary,  // a rough state of this star, to be finished
  solution,    // by Newton's method from the model that was given
};

/// Tries one strategy after another. If all fail it throws the first one's ConvergenceError, and
/// leaves that one's last good state in `model`. Throws Stopped too.
/// The solution will have the constants `goal`, if they are not those of the model.
Reached relax(Effort& effort, const Parameters& parameters, Model& model, Start start,
              const std::optional<Coefficients>& goal = {});

/// Whether a stationary model is one that relax() would return.
bool is_stable(Effort& effort, const Parameters& parameters, const Model& model);

/// The same, quickly, for one that has been followed from a stable state.
bool is_still_stable(Effort& effort, const Parameters& parameters, const Model& model);

}  // namespace twocol
