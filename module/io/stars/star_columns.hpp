// Which headings of a table of stars name parameters, and which only look as if they did.
#pragma once

#include <array>
#include <set>
#include <string>
#include <vector>

#include "solver/setup/parameter_table.hpp"

namespace twocol {

/// What every star needs a value of. The defaults describe one particular star.
inline constexpr std::array stellar_parameters{"mass", "luminosity", "teff", "x", "z"};

/// The parameters that have been set for all the stars of a table.
using GivenNames = std::set<std::string>;

struct StarColumn {
  /// Ignores letter case and units in brackets, and takes spaces and hyphens for underscores.
  explicit StarColumn(std::string typed);

  [[nodiscard]] bool names_presets() const { return name == "preset"; }

  std::string heading;                      // as typed
  std::string name;                         // as a parameter's is spelt
  const ParameterRow* parameter = nullptr;  // null for the user's own text
  std::string label;  // its heading beside results, unless one of them has that name
};

/// Whether the text gives the parameter's own units, or none, as in "[K]" or "-".
bool are_units_of(const ParameterRow& parameter, std::string_view text);

bool has_column(const std::vector<StarColumn>& columns, std::string_view name);

/// Throws InputError, starting with `place`, for a parameter that is repeated, misspelt or in other
/// units. If the table holds an earlier run's results, their labels get the prefix input_.
void settle_columns(std::vector<StarColumn>& columns, const GivenNames& given,
                    const std::string& place);

}  // namespace twocol
