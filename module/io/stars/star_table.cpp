#include "io/stars/star_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "numerics/error.hpp"
#include "solver/setup/presets.hpp"

namespace twocol {
namespace {

/// In cgs, and in the order of their names, which puts cells and choose_base after what resets
/// them.
using RowValues = std::map<std::string, double>;

RowValues values_in(const StarTable& table, const StarTable::Row& row) {
  RowValues values;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const ParameterRow* parameter = table.columns[i].parameter;
    if (parameter == nullptr) continue;
    const std::string name = parameter->name;
    if (const auto value = cell_value(*parameter, row.cells[i])) {
      values[name] = *value * parameter->units.command_in_cgs;
    } else if (is_filled(row.cells[i])) {
      throw InputError(fmt::format("{} must be {}, not '{}'", name,
                                   parameter->is_boolean() ? "true or false" : "a number",
                                   row.cells[i]));
    } else if (!table.common.given.contains(name) &&
               std::ranges::count(stellar_parameters, name) > 0) {
      throw InputError(name + " is empty");
    }
  }
  if (values.contains("cell_size") && values.contains("cells") && values["cells"] > 0) {
    throw InputError("give cell_size or cells, not both: one fixes the other");
  }
  return values;
}

}  // namespace

bool is_filled(const std::string& cell) { return !trimmed(cell).empty(); }

std::optional<double> cell_value(const ParameterRow& parameter, const std::string& cell) {
  if (parameter.is_boolean()) {
    const std::string word = lower_case(trimmed(cell));
    if (word == "true" || word == "yes") return 1;
    if (word == "false" || word == "no") return 0;
  }
  return parse_typed_number(cell);
}

Parameters StarTable::parameters_of(const Row& row) const {
  if (!row.fault.empty()) throw InputError(row.fault);
  const RowValues values = values_in(*this, row);
  Parameters star = common.parameters;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!columns[i].names_presets() || !is_filled(row.cells[i])) continue;
    use_preset(star, lower_case(trimmed(row.cells[i])));
    for (const std::string& name : common.given) {  // options override a row's preset too
      set_parameter(star, name, get_parameter(common.parameters, name));
    }
  }
  for (const auto& [name, value] : values) set_parameter(star, name, value);
  return star;
}

std::vector<Warning> StarTable::warnings() const {
  std::string defaults;
  for (const char* name : stellar_parameters) {
    if (has_column(columns, name) || common.given.contains(name)) continue;
    const ParameterRow& row = find_parameter(name);
    defaults +=
        fmt::format("{}no column or option gives {}; using {:g}", defaults.empty() ? "" : ". ",
                    name, row.value_in(common.parameters) / row.units.command_in_cgs);
  }
  if (defaults.empty()) return {};
  return {{"default_used", defaults}};
}

void StarTable::refuse_ambiguous_numbers(const std::string& source) const {
  const auto visit_numbers = [&](const auto& visit) {
    for (const Row& row : rows) {
      for (std::size_t i = 0; i < row.cells.size() && row.fault.empty(); ++i) {
        if (columns[i].parameter && parse_typed_number(row.cells[i])) {
          visit(row.line, trimmed(row.cells[i]));
        }
      }
    }
  };
  DecimalMarks marks;
  visit_numbers([&](long /*line*/, std::string_view number) { marks.note(number); });
  visit_numbers([&](long line, std::string_view number) {
    if (const auto doubt = marks.doubt(number)) {
      throw InputError(fmt::format("{} {}: {}", source, line, *doubt));
    }
  });
}

StarTable star_table_of(const std::vector<std::string>& headings,
                        const std::vector<std::string>& cells, CommonSettings common) {
  StarTable table{std::move(common), {headings.begin(), headings.end()}, {}};
  settle_columns(table.columns, table.common.given, "");
  if (std::ranges::none_of(table.columns, [](const StarColumn& column) {
        return column.parameter || column.names_presets();
      })) {
    throw InputError("no column of the table names a parameter, such as mass or teff");
  }
  for (auto cell = cells.begin(); cell != cells.end(); cell += std::ssize(headings)) {
    table.rows.push_back({std::ssize(table.rows) + 1, {cell, cell + std::ssize(headings)}, ""});
  }
  table.refuse_ambiguous_numbers("row");
  return table;
}

}  // namespace twocol
