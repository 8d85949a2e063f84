#pragma once

#include <memory>

#include "physics/microphysics.hpp"
#include "physics/opacity_table.hpp"

namespace twocol {

/// Opacity from tables, fastest for cells of the given composition. Cool and hot tables are
/// blended over log T = 3.9 to 4.1; where one set is absent, the built-in formula stands in.
/// Throws InputError if the composition lies outside the tables. Keeps no reference to `tables`.
std::shared_ptr<const Opacity> tabulated_opacity(const OpacityTables& tables,
                                                 Composition composition);

}  // namespace twocol
