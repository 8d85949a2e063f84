// Named sets of the parameters that describe the physics. docs/closures.md explains them.
#pragma once

#include <string_view>

#include "solver/setup/parameters.hpp"

namespace twocol {

/// "calibrated" or "paper". Leaves the star, the grid and the solver's settings as they are.
/// Throws InputError for another name, and then changes nothing.
void use_preset(Parameters& parameters, std::string_view name);

}  // namespace twocol
