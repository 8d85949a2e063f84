// Finds the headings and the rows of a table of stars in a text file.
#include <fmt/core.h>

#include <algorithm>

#include "io/stars/star_table.hpp"
#include "io/text/encoding.hpp"
#include "io/text/fields.hpp"
#include "io/text/files.hpp"
#include "io/text/strings.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

constexpr std::size_t table_size_limit = std::size_t{64} << 20U;  // bytes
constexpr std::size_t row_limit = 100'000;
constexpr std::size_t column_limit = 200;
constexpr int title_limit = 200;  // lines

struct HeadingLine {
  std::vector<StarColumn> columns;
  long parameters = 0;  // how many of the columns are
  char separator = ',';
  long line = 0;
  std::string_view below;
};

HeadingLine as_header(std::string_view text, char separator, long line) {
  HeadingLine header{{}, 0, separator, line, text};
  if (text.starts_with("# ")) header.below.remove_prefix(2);  // as NumPy writes it
  const auto headings = take_row(header.below, separator);
  if (!headings || headings->size() > column_limit) return header;
  for (const std::string& heading : *headings) {
    header.columns.emplace_back(heading);
    if (header.columns.back().parameter) ++header.parameters;
  }
  return header;
}

bool has_number_under_parameter(const HeadingLine& header, std::string_view line) {
  const auto cells = take_row(line, header.separator);
  for (std::size_t i = 0; cells && i < std::min(cells->size(), header.columns.size()); ++i) {
    const ParameterRow* parameter = header.columns[i].parameter;
    if (parameter && cell_value(*parameter, (*cells)[i])) return true;
  }
  return false;
}

/// The line above the first star, and the separator, that name the most parameters. Titles may
/// name some too, so blanks separate only where nothing else does.
HeadingLine find_header(std::string_view text) {
  HeadingLine best;
  for (long line = 1; line <= title_limit && !text.empty(); ++line) {
    const std::string_view first = text.substr(0, text.find('\n'));
    if (!first.starts_with('#') && has_number_under_parameter(best, first)) break;
    HeadingLine here;
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      if (separator == ' ' && here.parameters > 0 && here.columns.size() > 1) break;
      const HeadingLine header = as_header(text, separator, line);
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

/// Spreadsheets add empty cells at the end of a row, and people leave out their last remarks.
void fit_to_columns(StarTable::Row& row, const HeadingLine& header) {
  const auto& columns = header.columns;
  const auto shared =
      std::ssize(row.cells) < std::ssize(columns) ? std::ssize(row.cells) : std::ssize(columns);
  const auto is_needed = [&](const StarColumn& c) {
    return c.parameter || header.separator == ' ';
  };
  if (std::any_of(row.cells.begin() + shared, row.cells.end(), is_filled) ||
      std::any_of(columns.begin() + shared, columns.end(), is_needed)) {
    row.fault = fmt::format("the row has {} cells, but there are {} headings", row.cells.size(),
                            columns.size());
  }
  row.cells.resize(columns.size());
}

/// Whether a row holds a star: it is not empty, a comment, or the headings once more. A name such
/// as #12 starts no comment.
bool holds_star(const StarTable::Row& row, const HeadingLine& header) {
  if (std::none_of(row.cells.begin(), row.cells.end(), is_filled)) return false;
  const std::string& first = row.cells.front();
  if (first.starts_with('#') && (header.columns.front().parameter || !row.fault.empty() ||
                                 first == "#" || first.starts_with("# "))) {
    return false;
  }
  return !std::equal(
      row.cells.begin(), row.cells.end(), header.columns.begin(),
      [](const auto& cell, const StarColumn& column) { return cell == column.heading; });
}

/// Such as "Msun,Lsun,K,-,-", or a line of dashes.
bool holds_units(const StarTable::Row& row, const HeadingLine& header) {
  bool filled = false;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const ParameterRow* parameter = header.columns[i].parameter;
    if (parameter && !are_units_of(*parameter, row.cells[i])) return false;
    filled = filled || (parameter && is_filled(row.cells[i]));
  }
  return filled;
}

std::vector<StarTable::Row> read_rows(std::string_view whole, const HeadingLine& header,
                                      const std::string& path) {
  std::vector<StarTable::Row> rows;
  long line = 1;
  const char* counted = whole.data();
  for (std::string_view text = header.below; !text.empty();) {
    line += std::count(counted, text.data(), '\n');
    counted = text.data();
    auto cells = take_row(text, header.separator);
    if (!cells) throw InputError(fmt::format("{}, line {}: a quote is never closed", path, line));
    StarTable::Row row{line, std::move(*cells), ""};
    fit_to_columns(row, header);
    if (rows.empty() && holds_units(row, header)) continue;
    if (holds_star(row, header)) rows.push_back(std::move(row));
    if (rows.size() > row_limit) {
      throw InputError(fmt::format("{} has more than the limit of {} stars", path, row_limit));
    }
  }
  return rows;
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
                          CommonSettings common) {
  const std::string text = decoded_exactly(
      read_bytes(path, table_size_limit), encoding, path,
      "Save it as UTF-8, or give the command its encoding, as in --encoding windows-1252");
  HeadingLine header = find_header(text);
  if (header.parameters == 0) {
    throw InputError(
        fmt::format("{}: found no line of at most {} headings that names a parameter, such as "
                    "mass,luminosity,teff,x,z",
                    path, column_limit));
  }
  settle_columns(header.columns, common.given, fmt::format("{}, line {}: ", path, header.line));
  StarTable table{std::move(common), header.columns, read_rows(text, header, path)};
  if (table.rows.empty()) {
    throw InputError(fmt::format("{}: no stars follow the headings in line {}", path, header.line));
  }
  drop_empty_columns(table);
  table.refuse_ambiguous_numbers(path + ", line");
  return table;
}

}  // namespace twocol
