// Newton's method survives wrong derivatives of a host's gas and opacity. Modes and responses do
// not.
#pragma once

#include <string>

#include "solver/setup/model.hpp"

namespace twocol {

/// Names a derivative that disagrees with differences of the values in a third of a dozen cells,
/// such as "opacity by temperature". Empty if there is none.
std::string inconsistent_derivative(const Model& model);

}  // namespace twocol
