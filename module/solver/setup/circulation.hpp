// A first guess at the flow in a convective envelope.
#pragma once

#include "solver/setup/model.hpp"

namespace twocol {

/// Parts two identical columns at rest, so that they carry about what radiation leaves of the
/// luminosity. The mean structure stays.
void add_circulation(Model& model);

}  // namespace twocol
