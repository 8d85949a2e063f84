#include "io/text/spreadsheet_row.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/fields.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace twocol {
namespace {

bool contains(std::string_view text, char c) { return text.find(c) != std::string_view::npos; }

/// Commas separate unless semicolons do, or blanks that no comma precedes.
char separator_of(std::string_view row) {
  if (row.find(';') != std::string_view::npos) return ';';
  for (std::size_t i = 1; i < row.size(); ++i) {
    if (is_blank(row[i - 1]) && !is_filler(row[i]) && !trimmed(row.substr(0, i)).ends_with(',')) {
      return ' ';
    }
  }
  return ',';
}

/// Only quotes or semicolons show that a comma or a blank lies within a number and not between two.
bool may_group_thousands(std::string_view field, char separator, std::size_t field_count) {
  return (separator == ';' || field.starts_with('"')) && field_count > 1 &&
         parse_number(plain_spelling(bare(field)));
}

}  // namespace

bool is_spreadsheet_row(std::string_view row) {
  return contains(row, ',') || contains(row, ';') || contains(row, '"');
}

bool is_empty_row(std::string_view row) { return std::all_of(row.begin(), row.end(), is_filler); }

bool shows_decimal_comma(std::string_view row) {
  if (!contains(row, ',')) return false;
  const char separator = separator_of(trimmed(row));
  if (separator == ',' && !contains(row, '"')) return false;
  DecimalMarks marks;
  for (const std::string_view field : split(row, separator)) {
    if (!field.empty() && !parse_number(plain_spelling(field))) return false;  // a title
    marks.note(field);
  }
  return marks.comma;
}

PlainRow plain_row(std::string_view row, bool decimal_comma) {
  const char separator = separator_of(trimmed(row));
  const Fields fields = split_keeping_quotes(row, separator);
  DecimalMarks marks;
  for (const std::string_view field : fields) marks.note(bare(field));
  marks.comma = marks.comma || decimal_comma;

  PlainRow plain;
  std::string as_typed;
  bool points = false;
  bool commas = false;
  std::optional<std::string> doubt;
  for (const std::string_view& field : fields) {
    if (bare(field).empty() && &field != &fields.front()) plain.fault = "a field is empty";
    if (!doubt) doubt = marks.doubt(bare(field));
    as_typed.append(field) += ' ';
    const bool grouped = may_group_thousands(field, separator, fields.size());
    points = points || (grouped ? decimal_mark(bare(field)) == '.' : contains(field, '.'));
    commas = commas || (grouped ? decimal_mark(bare(field)) == ',' : contains(field, ','));
    plain.text += grouped ? plain_spelling(bare(field)) : replaced(std::string(field), ",", ".");
    plain.text += ' ';
  }
  if (doubt) return {as_typed, doubt};
  if (points && commas) {
    plain.fault =
        "the row has both decimal points and commas within numbers. Use one decimal mark "
        "throughout, and no separators of thousands";
  }
  if (fields.size() > max_columns) {
    plain.fault = fmt::format("there are more than the limit of {} columns", max_columns);
  }
  return plain;
}

}  // namespace twocol
