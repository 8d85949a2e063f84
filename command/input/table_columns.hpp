// Which headings of a star table name parameters, and which only look as if they did.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "input/settings.hpp"
#include "twocol.h"

namespace twocol::command {

/// What every star needs a value of. The defaults describe one particular star.
inline constexpr std::array stellar_parameters{"mass", "luminosity", "teff", "x", "z"};

struct Column {
  std::string heading;                             // as typed
  std::optional<twocol_parameter_info> parameter;  // none for the user's own text
};

/// Ignores letter case and units in brackets, and takes spaces and hyphens for underscores.
Column column_of(const std::string& heading);

bool names_presets(const Column& column);

/// Whether the text gives the parameter's own units, or none, as in "[K]" or "-".
bool are_units_of(const twocol_parameter_info& parameter, std::string_view text);

bool has_column(const std::vector<Column>& columns, const std::string& parameter);

/// Throws UsageError, starting with `place`, for a parameter that is repeated, misspelt or in other
/// units. `common` holds the options for all stars.
void check_columns(const std::vector<Column>& columns, const Settings& common,
                   const std::string& place);

}  // namespace twocol::command
