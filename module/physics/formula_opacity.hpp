#pragma once

#include <memory>
#include <string>

#include "physics/blended_opacity.hpp"
#include "physics/microphysics.hpp"

namespace twocol {

/// Opacity that needs no files, fastest for cells of the given composition. It takes any possible
/// composition; covers() is true only where the formula was calibrated.
std::shared_ptr<const Opacity> formula_opacity(Composition composition);

/// The same formula, for blending with tables.
OpacitySource formula_source(Composition composition);
std::string formula_description();

}  // namespace twocol
