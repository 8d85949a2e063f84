#include "input/table_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "input/star_options.hpp"
#include "io/text/strings.hpp"
#include "numerics/spelling.hpp"

namespace twocol::command {
namespace {

std::string name_in(std::string_view heading) {
  heading.remove_prefix(std::min(heading.find_first_not_of("# "), heading.size()));
  std::string name = lower_case(trimmed(heading.substr(0, heading.find_first_of("[(/"))));
  std::replace(name.begin(), name.end(), ' ', '_');
  return parameter_name(name);
}

/// Whether astronomers would take `name` for this parameter, or for its logarithm.
bool is_other_name(std::string name, const std::string& parameter) {
  static const std::map<std::string, std::set<std::string>> other_names{
      {"mass", {"m", "msun", "mstar"}},
      {"luminosity", {"l", "lum", "lsun", "lstar"}},
      {"teff", {"t", "te", "temp", "temperature", "effective_temperature"}},
      {"x", {"hydrogen"}},
      {"z", {"metallicity", "metals", "feh", "fe_h"}},
      {"updraft_fraction", {"cf1", "updraft"}},
      {"points", {"zones", "n_points"}}};
  for (const std::string_view prefix : {"log10", "log", "_", "star_", "initial_", "input_"}) {
    if (name.starts_with(prefix)) name.erase(0, prefix.size());
  }
  const auto others = other_names.find(parameter);
  return name == parameter || (parameter.size() > 1 && name.starts_with(parameter + "_")) ||
         (others != other_names.end() && others->second.contains(name));
}

/// The parameter that a heading was probably meant to name. One with a column is not in doubt.
std::optional<std::string> intended(const std::string& typed, const std::vector<Column>& columns,
                                    const Settings& common) {
  std::optional<std::string> nearest;
  std::size_t least = 3;
  for (const twocol_parameter_info& parameter : parameters()) {
    const std::string name = parameter.name;
    if (has_column(columns, name) || typed.size() > 2 * name.size() + 20) continue;
    if (!common.parameters.contains(name) && is_other_name(typed, name)) return name;
    const std::size_t errors = typing_errors(typed, name);
    const std::size_t allowed = name.size() < 4 ? 0 : name.size() < 8 ? 1 : 2;
    if (errors <= allowed && errors < least) {
      least = errors;
      nearest = name;
    }
  }
  return nearest;
}

}  // namespace

Column column_of(const std::string& heading) { return {heading, find_parameter(name_in(heading))}; }

bool names_presets(const Column& column) { return name_in(column.heading) == "preset"; }

bool are_units_of(const twocol_parameter_info& parameter, std::string_view text) {
  std::string units = lower_case(text);
  std::erase_if(units, [](char c) { return std::string_view("[]()/_- ").find(c) != SIZE_MAX; });
  for (const std::string_view sun : {"\u2609", "\u2299"}) {
    if (units.ends_with(sun)) units.replace(units.size() - sun.size(), sun.size(), "sun");
  }
  return units.empty() || (units != "1" && units == lower_case(parameter.command_units));
}

bool has_column(const std::vector<Column>& columns, const std::string& parameter) {
  return std::any_of(columns.begin(), columns.end(), [&](const Column& column) {
    return column.parameter && column.parameter->name == parameter;
  });
}

void check_columns(const std::vector<Column>& columns, const Settings& common,
                   const std::string& place) {
  std::set<std::string> seen;
  for (const Column& column : columns) {
    const auto refusal = [&](const std::string& cause) {
      return UsageError(fmt::format("{}the column '{}' {}", place, column.heading, cause));
    };
    const std::string name = name_in(column.heading);
    if (column.parameter) {
      if (!seen.insert(name).second) throw refusal("gives " + name + " a second time");
      const std::size_t units =
          std::min(column.heading.find_first_of("[(/"), column.heading.size());
      if (are_units_of(*column.parameter, column.heading.substr(units))) continue;
      const std::string expected = column.parameter->command_units;
      throw refusal(expected == "1" ? "must have no units" : "must be in " + expected);
    }
    if (name == "opacity" || name == "gas") {
      throw refusal(fmt::format("cannot choose tables: --{} does, for all stars", name));
    }
    if (const auto meant = intended(name, columns, common)) {
      throw refusal(
          fmt::format("is not a parameter; did you mean '{}'? If it is your own, call it 'note_{}'",
                      *meant, name));
    }
  }
}

}  // namespace twocol::command
