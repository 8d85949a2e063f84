// A first guess at the flow in a convective envelope.
#pragma once

#include "solver/setup/model.hpp"

namespace twocol {

/// Parts two identical columns at rest, so that they carry about what radiation leaves of the
/// luminosity. The mean structure stays.
void add_circulation(Model& model);

/// Turns the flow around in the unbroken run of faces about this one where the downdraft rises.
/// The mean structure stays.
void turn_roll_around(Model& model, int face);

}  // namespace twocol
