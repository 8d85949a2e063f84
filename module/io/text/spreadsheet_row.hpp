// Rows of numbers that a spreadsheet has saved, where no line of headings shows the separator.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace twocol {

/// Whether it has a comma, a semicolon or a quote.
bool is_spreadsheet_row(std::string_view row);

/// Whether it has nothing but those and blanks.
bool is_empty_row(std::string_view row);

/// Whether it holds only numbers, one of them with a comma that cannot separate thousands.
bool shows_decimal_comma(std::string_view row);

struct PlainRow {
  std::string text;                  // numbers in doubt leave the whole row's marks as they were
  std::optional<std::string> fault;  // why it cannot be taken for a row of numbers
};

/// The row as Fortran would have written it, with blanks and points. Commas separate unless
/// semicolons or blanks do. `decimal_comma` is whether any row of the file shows one.
PlainRow plain_row(std::string_view row, bool decimal_comma);

}  // namespace twocol
