// Named sets of the parameters that describe the physics. docs/closures.md explains them.
#pragma once

#include <span>
#include <string_view>

#include "solver/setup/parameters.hpp"

namespace twocol {

struct PresetName {
  const char* name;
  const char* meaning;  // one line
};

/// Every name that use_preset() takes. New ones come last.
std::span<const PresetName> preset_names();

/// Sets every parameter of the physics, and leaves the star, the grid and the solver's settings as
/// they are. Throws InputError for an unknown name, and then changes nothing.
void use_preset(Parameters& parameters, std::string_view name);

}  // namespace twocol
