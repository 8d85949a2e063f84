#include "io/text/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/text/encoding.hpp"
#include "io/text/files.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spreadsheet_row.hpp"
#include "io/text/strings.hpp"
#include "numerics/error.hpp"

namespace twocol {

TextFile::TextFile(const std::filesystem::path& path, std::size_t size_limit)
    : TextFile(path, read_bytes(path, size_limit)) {}

TextFile::TextFile(std::filesystem::path path, std::string bytes) : path_(std::move(path)) {
  std::string text = decoded(std::move(bytes));
  hold(replaced(replaced(std::move(text), no_break_space, " "), minus_sign, "-"));
  for (std::size_t number = 1; number <= line_count() && !decimal_comma_; ++number) {
    decimal_comma_ = shows_decimal_comma(line(number));
  }
}

void TextFile::hold(std::string text) {
  text_ = std::move(text);
  starts_ = {0};
  while (starts_.back() < text_.size()) {
    starts_.push_back(std::min(text_.find('\n', starts_.back()), text_.size() - 1) + 1);
    if (line_count() > line_limit) {
      throw InputError(
          fmt::format("{} has more than the limit of {} lines", path_.string(), line_limit));
    }
  }
}

std::string_view TextFile::line(std::size_t number) const {
  if (number == 0 || number > line_count()) return {};
  auto text = std::string_view(text_).substr(0, starts_[number]).substr(starts_[number - 1]);
  if (text.ends_with('\n')) text.remove_suffix(1);
  return text;
}

std::size_t TextFile::next_filled_line(std::size_t number) const {
  while (number <= line_count() && is_empty_row(line(number))) ++number;
  return std::min(number, line_count() + 1);
}

std::vector<double> TextFile::numbers(std::size_t number, std::size_t skip) const {
  std::string_view rest = line(number);
  rest.remove_prefix(std::min(skip, rest.size()));
  std::string plain;
  if (is_spreadsheet_row(rest)) {
    PlainRow row = plain_row(rest, decimal_comma_);
    if (row.fault) fail(number, *row.fault);
    rest = plain = replaced(std::move(row.text), "\"", " ");
  }
  std::vector<double> values;
  values.reserve(rest.size() / 6);
  while (true) {
    while (!rest.empty() && is_blank(rest.front())) rest.remove_prefix(1);
    if (rest.empty()) return values;
    const std::string_view field = rest;
    const auto value = take_number(rest);
    if (!value || !(rest.empty() || is_blank(rest.front()) || is_sign(rest.front()))) {
      fail(number, fmt::format("field {} is \"{}\", not a finite number", values.size() + 1,
                               printable(field.substr(0, field.find_first_of(" \t")))));
    }
    values.push_back(*value);
  }
}

TextFile TextFile::blank_separated() const {
  std::string text;
  text.reserve(text_.size() + 1);
  for (std::size_t number = 1; number <= line_count(); ++number) {
    const std::string_view row = line(number);
    if (is_spreadsheet_row(row)) {
      text += plain_row(row, decimal_comma_).text;
    } else {
      text += row;
    }
    text += '\n';
  }
  TextFile copy;
  copy.path_ = path_;
  copy.hold(std::move(text));
  return copy;
}

void TextFile::fail(std::size_t number, std::string_view cause) const {
  throw InputError(fmt::format("{}, line {}: {}", path_.string(), number, cause));
}

}  // namespace twocol
