// Small operations on text, none of which depends on the locale.
#pragma once

#include <string>
#include <string_view>

namespace twocol {

inline constexpr std::size_t npos = std::string_view::npos;

inline constexpr std::string_view no_break_space = "\u00a0";
inline constexpr std::string_view minus_sign = "\u2212";

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_sign(char c) { return c == '+' || c == '-'; }

/// What stands between the fields of a row, or around them.
constexpr bool is_filler(char c) { return is_blank(c) || c == ';' || c == ',' || c == '"'; }

/// Zero past the end.
constexpr char char_at(std::string_view text, std::size_t i) {
  return i < text.size() ? text[i] : '\0';
}

/// Without the blanks at its ends, no-break spaces included.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

std::string replaced(std::string text, std::string_view old, std::string_view by);

/// Text from a file, made short and printable enough for a message.
std::string printable(std::string_view text);

}  // namespace twocol
