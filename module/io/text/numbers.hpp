// Numbers as programs write them and as people type them: correctly rounded, whatever the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace twocol {

/// Removes a finite number from the front of `text`. Takes Fortran's 1.5D3, and its 0.1+100
/// without the E. On failure `text` stays as it was.
std::optional<double> take_number(std::string_view& text);

/// The value of `text` if it is one such number, blanks aside.
std::optional<double> parse_number(std::string_view text);

/// A typed number as a program would write it. It may have a decimal point or comma, and thousands
/// set apart by spaces, apostrophes or the other mark. A lone mark counts as the decimal one, so
/// ask DecimalMarks whether it can be trusted.
std::string plain_spelling(std::string_view typed);

/// The value of that spelling, in which an exponent needs its letter.
std::optional<double> parse_typed_number(std::string_view typed);

/// '.', ',' or 0.
char decimal_mark(std::string_view typed);

/// 5,400 and 5.400 can be read in two ways. The numbers around them must show which is meant.
struct DecimalMarks {
  bool point = false;
  bool comma = false;

  /// Learns from a number that can be read in one way only.
  void note(std::string_view typed);

  /// A message if the number can still be read in two. Without a sign of decimal commas, a point
  /// is a decimal point.
  [[nodiscard]] std::optional<std::string> doubt(std::string_view typed) const;
};

}  // namespace twocol
