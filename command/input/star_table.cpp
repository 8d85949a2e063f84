#include "input/star_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "command.hpp"
#include "io/text/encoding.hpp"
#include "io/text/fields.hpp"
#include "io/text/files.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace twocol::command {
namespace {

constexpr std::size_t table_size_limit = std::size_t{64} << 20U;  // bytes
constexpr std::size_t row_limit = 100'000;
constexpr std::size_t column_limit = 200;
constexpr int title_limit = 200;  // lines

struct Header {
  std::vector<Column> columns;
  long parameters = 0;  // how many of the columns are
  char separator = ',';
  long line = 0;
  std::string_view below;
};

Header as_header(std::string_view text, char separator, long line) {
  Header header{{}, 0, separator, line, text};
  if (text.starts_with("# ")) header.below.remove_prefix(2);  // as NumPy writes it
  const auto headings = take_row(header.below, separator);
  if (!headings || headings->size() > column_limit) return header;
  for (const std::string& heading : *headings) {
    header.columns.push_back(column_of(heading));
    if (header.columns.back().parameter) ++header.parameters;
  }
  return header;
}

bool has_number_under_parameter(const Header& header, std::string_view line) {
  const auto cells = take_row(line, header.separator);
  for (std::size_t i = 0; cells && i < std::min(cells->size(), header.columns.size()); ++i) {
    const auto& parameter = header.columns[i].parameter;
    if (parameter && cell_value(*parameter, (*cells)[i])) return true;
  }
  return false;
}

/// The line above the first star, and the separator, that name the most parameters. Titles may
/// name some too, so blanks separate only where nothing else does.
Header find_header(std::string_view text) {
  Header best;
  for (long line = 1; line <= title_limit && !text.empty(); ++line) {
    const std::string_view first = text.substr(0, text.find('\n'));
    if (!first.starts_with('#') && has_number_under_parameter(best, first)) break;
    Header here;
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      if (separator == ' ' && here.parameters > 0 && here.columns.size() > 1) break;
      const Header header = as_header(text, separator, line);
      if (header.parameters > here.parameters) here = header;
    }
    const bool only_a_title = best.separator == ' ' || best.columns.size() == 1;
    const bool clearer = only_a_title && here.separator != ' ' && here.columns.size() > 1;
    if (here.parameters > 0 && (here.parameters >= best.parameters || clearer)) best = here;
    text.remove_prefix(std::min(first.size() + 1, text.size()));
  }
  // A single column needs no separator, and a comma in it is then a decimal one.
  if (best.columns.size() == 1) best.separator = ';';
  return best;
}

bool is_filled(const std::string& cell) { return !trimmed(cell).empty(); }

/// Spreadsheets add empty cells at the end of a row, and people leave out their last remarks.
void fit_to_columns(StarTable::Row& row, const Header& header) {
  const auto& columns = header.columns;
  const auto shared =
      std::ssize(row.cells) < std::ssize(columns) ? std::ssize(row.cells) : std::ssize(columns);
  const auto is_needed = [&](const Column& c) { return c.parameter || header.separator == ' '; };
  if (std::any_of(row.cells.begin() + shared, row.cells.end(), is_filled) ||
      std::any_of(columns.begin() + shared, columns.end(), is_needed)) {
    row.fault = fmt::format("the row has {} cells, but there are {} headings", row.cells.size(),
                            columns.size());
  }
  row.cells.resize(columns.size());
}

/// Whether a row holds a star: it is not empty, a comment, or the headings once more. A name such
/// as #12 starts no comment.
bool holds_star(const StarTable::Row& row, const Header& header) {
  if (std::none_of(row.cells.begin(), row.cells.end(), is_filled)) return false;
  const std::string& first = row.cells.front();
  if (first.starts_with('#') && (header.columns.front().parameter || !row.fault.empty() ||
                                 first == "#" || first.starts_with("# "))) {
    return false;
  }
  return !std::equal(row.cells.begin(), row.cells.end(), header.columns.begin(),
                     [](const auto& cell, const Column& column) { return cell == column.heading; });
}

/// Such as "Msun,Lsun,K,-,-", or a line of dashes.
bool holds_units(const StarTable::Row& row, const Header& header) {
  bool filled = false;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const auto& parameter = header.columns[i].parameter;
    if (parameter && !are_units_of(*parameter, row.cells[i])) return false;
    filled = filled || (parameter && is_filled(row.cells[i]));
  }
  return filled;
}

std::vector<StarTable::Row> read_rows(std::string_view whole, const Header& header,
                                      const std::string& path) {
  std::vector<StarTable::Row> rows;
  long line = 1;
  const char* counted = whole.data();
  for (std::string_view text = header.below; !text.empty();) {
    line += std::count(counted, text.data(), '\n');
    counted = text.data();
    auto cells = take_row(text, header.separator);
    if (!cells) throw UsageError(fmt::format("{}, line {}: a quote is never closed", path, line));
    StarTable::Row row{line, std::move(*cells), ""};
    fit_to_columns(row, header);
    if (rows.empty() && holds_units(row, header)) continue;
    if (holds_star(row, header)) rows.push_back(std::move(row));
    if (rows.size() > row_limit) {
      throw UsageError(fmt::format("{} has more than the limit of {} stars", path, row_limit));
    }
  }
  return rows;
}

template <class Visitor>
void visit_numbers(const StarTable& table, const Visitor& visit) {
  for (const StarTable::Row& row : table.rows) {
    for (std::size_t i = 0; i < row.cells.size() && row.fault.empty(); ++i) {
      if (table.columns[i].parameter && parse_typed_number(row.cells[i])) {
        visit(row.line, trimmed(row.cells[i]));
      }
    }
  }
}

void refuse_ambiguous_numbers(const StarTable& table, const std::string& path) {
  DecimalMarks marks;
  visit_numbers(table, [&](long /*line*/, std::string_view number) { marks.note(number); });
  visit_numbers(table, [&](long line, std::string_view number) {
    if (const auto doubt = marks.doubt(number)) {
      throw UsageError(fmt::format("{}, line {}: {}", path, line, *doubt));
    }
  });
}

void drop_empty_columns(StarTable& table) {
  for (auto i = std::ssize(table.columns) - 1; i >= 0; --i) {
    const auto uses_it = [&](const StarTable::Row& row) { return is_filled(row.cells[i]); };
    if (is_filled(table.columns[i].heading) ||
        std::any_of(table.rows.begin(), table.rows.end(), uses_it)) {
      continue;
    }
    table.columns.erase(table.columns.begin() + i);
    for (StarTable::Row& row : table.rows) row.cells.erase(row.cells.begin() + i);
  }
}

}  // namespace

StarTable read_star_table(const std::string& path, const std::string& encoding,
                          const Settings& common) {
  const std::string text =
      decoded_exactly(read_bytes(path, table_size_limit), encoding, path,
                      "Save it as UTF-8, or name its encoding, as in --encoding windows-1252");
  const Header header = find_header(text);
  if (header.parameters == 0) {
    throw UsageError(
        fmt::format("{}: found no line of at most {} headings that names a parameter, such as "
                    "mass,luminosity,teff,x,z",
                    path, column_limit));
  }
  check_columns(header.columns, common, fmt::format("{}, line {}: ", path, header.line));
  StarTable table{header.columns, read_rows(text, header, path)};
  if (table.rows.empty()) {
    throw UsageError(fmt::format("{}: no stars follow the headings in line {}", path, header.line));
  }
  drop_empty_columns(table);
  refuse_ambiguous_numbers(table, path);
  return table;
}

std::optional<double> cell_value(const twocol_parameter_info& parameter, const std::string& cell) {
  if (parameter.type == TWOCOL_BOOLEAN) {
    const std::string word = lower_case(trimmed(cell));
    if (word == "true" || word == "yes") return 1;
    if (word == "false" || word == "no") return 0;
  }
  return parse_typed_number(cell);
}

Settings row_settings(const StarTable& table, const StarTable::Row& row, const Settings& common) {
  if (!row.fault.empty()) throw UsageError(row.fault);
  Settings settings;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const auto& parameter = table.columns[i].parameter;
    if (names_presets(table.columns[i]) && is_filled(row.cells[i])) {
      settings.preset = lower_case(trimmed(row.cells[i]));
    }
    if (!parameter) continue;
    const std::string name = parameter->name;
    if (const auto value = cell_value(*parameter, row.cells[i])) {
      settings.parameters[name] = {*value, ""};
    } else if (is_filled(row.cells[i])) {
      throw UsageError(fmt::format("{} must be {}, not '{}'", name,
                                   parameter->type == TWOCOL_BOOLEAN ? "true or false" : "a number",
                                   row.cells[i]));
    } else if (!common.parameters.contains(name) &&
               std::count(stellar_parameters.begin(), stellar_parameters.end(), name) > 0) {
      throw UsageError(fmt::format("{0} is empty, and there is no --{0}", name));
    }
  }
  const auto cells = settings.parameters.find("cells");
  if (cells != settings.parameters.end() && cells->second.number > 0 &&
      settings.parameters.contains("cell_size")) {
    throw UsageError("give cell_size or cells, not both: one fixes the other");
  }
  for (const auto& option : common.parameters) {  // they override the row's preset too
    const bool replaced = option.first == "cells" && settings.parameters.contains("cell_size");
    if (settings.preset && !replaced) settings.parameters.insert(option);
  }
  return settings;
}

}  // namespace twocol::command
