#include "io/text/numbers.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/strings.hpp"

namespace twocol {
namespace {

std::size_t skip_digits(std::string_view text, std::size_t i) {
  while (is_digit(char_at(text, i))) ++i;
  return i;
}

/// Where the exponent that follows a mantissa of `length` characters ends; `length` if none does.
std::size_t end_of_exponent(std::string_view text, std::size_t length) {
  const char mark = char_at(text, length);
  if (mark == 'E' || mark == 'e' || mark == 'D' || mark == 'd') {
    const std::size_t digits = length + (is_sign(char_at(text, length + 1)) ? 2 : 1);
    const std::size_t end = skip_digits(text, digits);
    return end > digits ? end : length;
  }
  // Three digits with no point after them are an exponent, not a number touching this one.
  if (is_sign(mark) && text.substr(0, length).find('.') != std::string_view::npos) {
    const std::size_t end = skip_digits(text, length + 1);
    if (end == length + 4 && char_at(text, end) != '.') return end;
  }
  return length;
}

/// Rounds correctly in any locale, as std::from_chars does where the C++ library has it.
std::optional<double> convert(std::string_view text) {
  double value = 0;
  const auto result = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (result.ec == std::errc::invalid_argument || !std::isfinite(value)) return std::nullopt;
  return value;
}

/// As in 5,400 but not 0,700 or 4,75.
bool could_group_thousands(std::string_view number, char mark) {
  if (number.starts_with(minus_sign)) number.remove_prefix(minus_sign.size());
  if (is_sign(char_at(number, 0))) number.remove_prefix(1);
  if (number.size() < 5 || number.size() % 4 == 0 || number.front() == '0') return false;
  for (std::size_t i = 0; i < number.size(); ++i) {
    if ((number.size() - i) % 4 == 0 ? number[i] != mark : !is_digit(number[i])) return false;
  }
  return true;
}

/// In ASCII, with its decimal mark as typed.
std::string ungrouped(std::string_view typed) {
  std::string number = replaced(std::string(trimmed(typed)), minus_sign, "-");
  for (const char* gap : {"\u00a0", "\u202f", "\u2009", "\u2019", "'"}) {
    number = replaced(std::move(number), gap, " ");
  }
  const std::size_t last = std::min(number.find_last_of(".,"), number.size());
  for (const char mark : {' ', ',', '.'}) {
    // A mark that occurs twice is no decimal mark.
    const bool is_last = char_at(number, last) == mark;
    if (is_last && number.find(mark) == last) continue;
    if (could_group_thousands(number.substr(0, is_last ? number.size() : last), mark)) {
      std::erase(number, mark);
      break;
    }
  }
  return number;
}

}  // namespace

std::optional<double> take_number(std::string_view& text) {
  std::size_t length = skip_digits(text, is_sign(char_at(text, 0)) ? 1 : 0);
  if (char_at(text, length) == '.') length = skip_digits(text, length + 1);
  const std::size_t end = end_of_exponent(text, length);

  const std::size_t begin = char_at(text, 0) == '+' ? 1 : 0;  // from_chars takes no plus sign
  const char mark = char_at(text, length);
  std::optional<double> value;
  if (end == length || mark == 'E' || mark == 'e') {
    value = convert(text.substr(begin, end - begin));
  } else {
    const std::size_t exponent = is_sign(mark) ? length : length + 1;
    value = convert(fmt::format("{}e{}", text.substr(begin, length - begin),
                                text.substr(exponent, end - exponent)));
  }
  if (value) text.remove_prefix(end);
  return value;
}

std::optional<double> parse_number(std::string_view text) {
  text = trimmed(text);
  const auto value = take_number(text);
  return text.empty() ? value : std::nullopt;
}

std::string plain_spelling(std::string_view typed) { return replaced(ungrouped(typed), ",", "."); }

std::optional<double> parse_typed_number(std::string_view typed) {
  const std::string plain = plain_spelling(typed);
  // Typed by a person, 4.5-100 is a range.
  const std::size_t sign = plain.find_first_of("+-", 1);
  if (sign != std::string::npos && sign < plain.find_first_of("eEdD")) return std::nullopt;
  return parse_number(plain);
}

char decimal_mark(std::string_view typed) {
  const std::string number = ungrouped(typed);
  return char_at(number, number.find_last_of(".,"));
}

void DecimalMarks::note(std::string_view typed) {
  const char mark = decimal_mark(typed);
  if (mark == 0 || could_group_thousands(trimmed(typed), mark)) return;
  if (parse_number(plain_spelling(typed))) (mark == ',' ? comma : point) = true;
}

std::optional<std::string> DecimalMarks::doubt(std::string_view typed) const {
  typed = trimmed(typed);
  const bool in_doubt = (could_group_thousands(typed, ',') && (point || !comma)) ||
                        (could_group_thousands(typed, '.') && comma);
  if (!in_doubt || decimal_mark(typed) == 0) return std::nullopt;
  return fmt::format(
      "'{}' may hold a decimal mark or a separator of thousands. Use a decimal point, and no "
      "separators",
      typed);
}

}  // namespace twocol
