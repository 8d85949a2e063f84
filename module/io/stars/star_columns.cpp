#include "io/stars/star_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/text/strings.hpp"
#include "numerics/error.hpp"
#include "numerics/spelling.hpp"
#include "studies/star_row.hpp"

namespace twocol {
namespace {

constexpr const char* start_of_units = "[(/";

std::string name_in(std::string_view heading) {
  heading.remove_prefix(std::min(heading.find_first_not_of("# "), heading.size()));
  std::string name = lower_case(trimmed(heading.substr(0, heading.find_first_of(start_of_units))));
  std::ranges::replace_if(
      name, [](char c) { return c == ' ' || c == '-'; }, '_');
  return name;
}

/// All its words, bracketed or not: "[Fe/H]" gives fe_h, and "log(L/Lsun)" gives log_l_lsun.
std::string words_in(const std::string& heading) {
  std::string words;
  for (const char c : lower_case(heading)) {
    if (is_digit(c) || (c >= 'a' && c <= 'z')) {
      words += c;
    } else if (!words.empty() && words.back() != '_') {
      words += '_';
    }
  }
  if (words.ends_with('_')) words.pop_back();
  return words;
}

/// Whether astronomers would take `name` for this parameter, or for its logarithm.
bool is_other_name(std::string name, const std::string& parameter) {
  static const std::map<std::string, std::set<std::string>> other_names{
      {"mass", {"m", "msun", "mstar", "m_msun", "m_sun", "m_star", "starmass"}},
      {"luminosity", {"l", "lum", "lsun", "lstar", "l_lsun", "l_sun", "l_star", "lbol", "l_bol"}},
      {"teff", {"t", "te", "t_eff", "t_k", "temp", "temperature", "effective_temperature"}},
      {"x", {"hydrogen"}},
      {"z", {"metallicity", "metals", "feh", "fe_h", "mh", "m_h", "z_zsun", "fe_h_dex", "m_h_dex"}},
      {"updraft_fraction", {"cf1", "updraft"}},
      {"points", {"zones", "n_points"}}};
  for (const std::string_view prefix :
       {"log10", "log", "_", "star_", "stellar_", "initial_", "input_"}) {
    if (name.starts_with(prefix)) name.erase(0, prefix.size());
  }
  const auto others = other_names.find(parameter);
  return name == parameter || (parameter.size() > 1 && name.starts_with(parameter + "_")) ||
         (others != other_names.end() && others->second.contains(name));
}

/// The parameter that a heading was probably meant to name. One with a column is not in doubt.
std::optional<std::string> intended(const StarColumn& column,
                                    const std::vector<StarColumn>& columns,
                                    const GivenNames& given) {
  const std::string& typed = column.name;
  const std::string words = words_in(column.heading);
  std::vector<std::string> names;
  for (const ParameterRow& parameter : parameter_table()) names.emplace_back(parameter.name);
  names.emplace_back("preset");

  std::optional<std::string> nearest;
  std::size_t least = 3;
  for (const std::string& name : names) {
    if (has_column(columns, name) || typed.size() > 2 * name.size() + 20) continue;
    if (!given.contains(name) && name != "preset" &&
        (is_other_name(typed, name) || is_other_name(words, name))) {
      return name;
    }
    const std::size_t errors = typing_errors(typed, name);
    const std::size_t allowed = name.size() < 4 ? 0 : name.size() < 8 ? 1 : 2;
    if (errors <= allowed && errors < least && typed != "present") {
      least = errors;
      nearest = name;
    }
  }
  return nearest;
}

bool holds_earlier_run(const std::vector<StarColumn>& columns) {
  return has_column(columns, "converged") || has_column(columns, "modes_diagnosis") ||
         has_column(columns, "cycle_exists");
}

/// The command adds `file` to a row. Python adds `envelope`, and result_ before a parameter's name.
bool names_result(std::string_view heading) {
  constexpr std::string_view prefix = "result_";
  if (heading.starts_with(prefix)) heading.remove_prefix(prefix.size());
  return is_row_column(heading) || heading == "file" || heading == "envelope";
}

/// As a still earlier run has labelled it.
bool names_older_result(std::string_view heading) {
  constexpr std::string_view prefix = "input_";
  if (!heading.starts_with(prefix)) return false;
  heading.remove_prefix(prefix.size());
  return names_result(heading) || names_older_result(heading);
}

}  // namespace

StarColumn::StarColumn(std::string typed)
    : heading(std::move(typed)), name(name_in(heading)), label(heading) {
  for (const ParameterRow& row : parameter_table()) {
    if (name != row.name) continue;
    parameter = &row;
    label = name;
  }
}

bool are_units_of(const ParameterRow& parameter, std::string_view text) {
  std::string units = lower_case(text);
  std::erase_if(units, [](char c) { return std::string_view("[]()/_- ").find(c) != npos; });
  for (const std::string_view sun : {"\u2609", "\u2299"}) {
    if (units.ends_with(sun)) units.replace(units.size() - sun.size(), sun.size(), "sun");
  }
  return units.empty() || (units != "1" && units == lower_case(parameter.units.command));
}

bool has_column(const std::vector<StarColumn>& columns, std::string_view name) {
  return std::ranges::count(columns, name, &StarColumn::name) > 0;
}

void settle_columns(std::vector<StarColumn>& columns, const GivenNames& given,
                    const std::string& place) {
  const bool is_rerun = holds_earlier_run(columns);
  std::set<std::string> seen;
  for (StarColumn& column : columns) {
    const auto refusal = [&](const std::string& cause) {
      return InputError(fmt::format("{}the column '{}' {}", place, column.heading, cause));
    };
    const std::string& name = column.name;
    if ((column.parameter || column.names_presets()) && !seen.insert(name).second) {
      throw refusal("gives " + name + " a second time");
    }
    if (name == "cells" && is_rerun && has_column(columns, "file")) {
      throw refusal("is a result of the earlier run, but would set that parameter: remove it");
    }
    if (column.parameter) {
      const std::size_t units =
          std::min(column.heading.find_first_of(start_of_units), column.heading.size());
      if (are_units_of(*column.parameter, column.heading.substr(units))) continue;
      const std::string expected = column.parameter->units.command;
      throw refusal(expected == "1" ? "must have no units" : "must be in " + expected);
    }
    if (is_rerun && names_result(column.heading)) column.label.insert(0, "input_");
    if (column.names_presets() || (is_rerun && names_older_result(column.label))) continue;
    if (name == "opacity" || name == "gas") {
      throw refusal(fmt::format("cannot choose tables: the option {} does, for all stars", name));
    }
    if (const auto meant = intended(column, columns, given)) {
      throw refusal(
          fmt::format("is not a parameter; did you mean '{}'? If it is your own, call it 'note_{}'",
                      *meant, name.empty() ? words_in(column.heading) : name));
    }
  }
}

}  // namespace twocol
