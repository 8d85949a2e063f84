#include "io/text/fields.hpp"

#include <algorithm>

#include "io/text/strings.hpp"

namespace twocol {
namespace {

/// Of the quotes that `text` starts with, and all between them: 0 if none, npos if never closed.
std::size_t quoted_length(std::string_view text) {
  std::size_t length = 0;
  while (char_at(text, length) == '"') {
    length = text.find('"', length + 1);
    if (length == npos) return npos;
    ++length;
  }
  return length;
}

struct Field {
  std::string_view text;
  std::size_t quoted;  // the quoted_length() of the text
  bool ends_row;
};

/// Removes a field from the front of `text`, with the separator or the end of the line after it.
Field take_field(std::string_view& text, char separator) {
  const auto skip_padding = [&] {
    while (text.starts_with(' ') || (text.starts_with('\t') && separator != '\t')) {
      text.remove_prefix(1);
    }
  };
  const auto is_end = [&](char c) {
    return c == separator || c == '\n' || (c == '\t' && separator == ' ');
  };
  skip_padding();
  const std::size_t quoted = quoted_length(text);
  std::size_t length = quoted == npos ? 0 : quoted;
  while (length < text.size() && !is_end(text[length])) ++length;
  const std::string_view field = text.substr(0, length);
  text.remove_prefix(length);
  if (separator == ' ') skip_padding();
  const bool ends_row = text.empty() || text.front() == '\n';
  if (!text.empty() && (ends_row || separator != ' ')) text.remove_prefix(1);
  return {field, quoted, ends_row};
}

}  // namespace

std::optional<std::vector<std::string>> take_row(std::string_view& text, char separator) {
  std::vector<std::string> fields;
  while (true) {
    const auto [field, quoted, ends_row] = take_field(text, separator);
    if (quoted == npos) return std::nullopt;
    const std::string inside(quoted == 0 ? std::string_view() : field.substr(1, quoted - 2));
    fields.push_back(replaced(inside, "\"\"", "\"").append(trimmed(field.substr(quoted))));
    if (ends_row) return fields;
  }
}

Fields split_keeping_quotes(std::string_view line, char separator) {
  while (!line.empty() && (line.back() == separator || is_blank(line.back()))) {
    line.remove_suffix(1);
  }
  Fields fields;
  while (!line.empty() && fields.size() <= max_columns) {
    fields.push_back(trimmed(take_field(line, separator).text));
  }
  while (!fields.empty() && bare(fields.back()).empty()) fields.pop_back();
  return fields;
}

std::string_view bare(std::string_view field) {
  while (field.starts_with('"') || field.starts_with('\'')) field.remove_prefix(1);
  while (field.ends_with('"') || field.ends_with('\'')) field.remove_suffix(1);
  return field;
}

Fields split(std::string_view line, char separator) {
  Fields fields = split_keeping_quotes(line, separator);
  std::transform(fields.begin(), fields.end(), fields.begin(), bare);
  return fields;
}

}  // namespace twocol
