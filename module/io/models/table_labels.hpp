// The names and units of a plain table, such as "log T", "r/Rsun" or "Density [kg/m^3]".
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/models/named_columns.hpp"

namespace twocol {

enum class Meaning { radius, mass, density, temperature, luminosity, velocity, x, y, z, teff };

struct Label {
  Meaning meaning;
  Scale scale;
  std::string unit;  // empty if none is stated
};

/// Nothing if the name is not one of ours.
std::optional<Label> parse_label(std::string_view text);

/// In cgs; nothing if it is not a unit of this quantity. `radius` and `mass` are the star's, for
/// r/R and m/M, and 0 if they are unknown.
std::optional<double> unit_value(Meaning meaning, std::string_view unit, double radius = 0,
                                 double mass = 0);

const char* name_of(Meaning meaning);

}  // namespace twocol
