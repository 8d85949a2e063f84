// The built-in gas: hydrogen, helium and metals in ionisation equilibrium. See docs/gas.md.
#pragma once

#include <memory>

#include "physics/microphysics.hpp"

namespace twocol {

/// Serves cells of any composition, and those of the `usual` one fastest.
/// Throws InputError unless X, Z and 1 - X - Z all lie between 0 and 1.
std::shared_ptr<const Gas> saha_gas(Composition usual);

}  // namespace twocol
