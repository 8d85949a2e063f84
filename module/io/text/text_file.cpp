#include "io/text/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <system_error>
#include <utility>

#include "io/text/text_encoding.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
bool is_filler(char c) { return is_blank(c) || c == ';' || c == ',' || c == '"'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_sign(char c) { return c == '+' || c == '-'; }

char at(std::string_view text, std::size_t i) { return i < text.size() ? text[i] : '\0'; }

std::size_t skip_digits(std::string_view text, std::size_t i) {
  while (is_digit(at(text, i))) ++i;
  return i;
}

/// Where the exponent that follows a mantissa of `length` characters ends; `length` if none does.
std::size_t end_of_exponent(std::string_view text, std::size_t length) {
  const char mark = at(text, length);
  if (mark == 'E' || mark == 'e' || mark == 'D' || mark == 'd') {
    const std::size_t digits = length + (is_sign(at(text, length + 1)) ? 2 : 1);
    const std::size_t end = skip_digits(text, digits);
    return end > digits ? end : length;
  }
  // Three digits with no point after them are an exponent, not a number touching this one.
  if (is_sign(mark) && text.substr(0, length).find('.') != std::string_view::npos) {
    const std::size_t end = skip_digits(text, length + 1);
    if (end == length + 4 && at(text, end) != '.') return end;
  }
  return length;
}

std::optional<double> convert(std::string_view text) {
  double value = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
  if (result.ec == std::errc{}) return value;
  const bool underflow =
      result.ec == std::errc::result_out_of_range && text.find('-', 1) != std::string_view::npos;
  return underflow ? std::optional(0.0) : std::nullopt;
}

/// Reads to the end rather than by the file's size, so that pipes work too.
std::string read_bytes(const std::filesystem::path& path, std::size_t size_limit) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    throw FileError(fmt::format("cannot read {}: it is a folder", path.string()));
  }
  std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    error.assign(errno, std::generic_category());
    throw FileError(fmt::format("cannot open {}: {}", path.string(), error.message()));
  }
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= size_limit) return;
    throw InputError(
        fmt::format("{} is larger than the limit of {} bytes", path.string(), size_limit));
  };
  std::string bytes;
  if (const auto size = std::filesystem::file_size(path, error); !error) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 16384> chunk{};
  while (stream) {
    stream.read(chunk.data(), chunk.size());
    bytes.append(chunk.data(), static_cast<std::size_t>(stream.gcount()));
    check_size(bytes.size());
  }
  if (stream.bad()) throw FileError(fmt::format("cannot read {} to its end", path.string()));
  return bytes;
}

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

/// A row of a spreadsheet as Fortran would have written it.
std::string with_blanks_and_points(const TextFile& file, std::size_t line, std::string_view row) {
  row = trimmed(row);
  const char separator = separator_of(row);
  while (!row.empty() && is_filler(row.back())) row.remove_suffix(1);
  const bool has_points = row.find('.') != std::string_view::npos;
  std::string plain;
  bool quoted = false;
  bool filled = true;  // the field so far; a row may start with an empty one
  for (const char c : row) {
    if (c == '"') quoted = !quoted;
    if (c == separator && c != ' ' && !quoted) {
      if (!std::exchange(filled, false)) file.fail(line, "a field is empty");
      plain += ' ';
      continue;
    }
    if (c == ',' && has_points) {
      file.fail(line,
                "the row has both decimal points and commas within numbers. Use one decimal "
                "mark throughout, and no separators of thousands");
    }
    filled = filled || !is_filler(c);
    plain += c == ',' ? '.' : c == '"' ? ' ' : c;
  }
  return plain;
}

}  // namespace

TextFile::TextFile(std::filesystem::path path, std::size_t size_limit)
    : path_(std::move(path)), text_(plain_text(read_bytes(path_, size_limit))), starts_{0} {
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
  while (number <= line_count() && std::ranges::all_of(line(number), is_filler)) ++number;
  return std::min(number, line_count() + 1);
}

std::vector<double> TextFile::numbers(std::size_t number, std::size_t skip) const {
  std::string_view rest = line(number);
  rest.remove_prefix(std::min(skip, rest.size()));
  std::string plain;
  if (std::ranges::any_of(rest, [](char c) { return c == ',' || c == ';' || c == '"'; })) {
    rest = plain = with_blanks_and_points(*this, number, rest);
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
  TextFile copy = *this;
  for (std::size_t number = 1; number <= line_count(); ++number) {
    const std::string_view row = line(number);
    const char separator = separator_of(trimmed(row));
    bool quoted = false;
    for (std::size_t i = 0; i < row.size(); ++i) {
      char& c = copy.text_[starts_[number - 1] + i];
      if (c == '"') quoted = !quoted;
      if (c == separator && !quoted) c = ' ';
      if (c == ',' && is_digit(at(row, i + 1))) c = '.';
    }
  }
  return copy;
}

void TextFile::fail(std::size_t number, std::string_view cause) const {
  throw InputError(fmt::format("{}, line {}: {}", path_.string(), number, cause));
}

std::optional<double> take_number(std::string_view& text) {
  std::size_t length = skip_digits(text, is_sign(at(text, 0)) ? 1 : 0);
  if (at(text, length) == '.') length = skip_digits(text, length + 1);
  const std::size_t end = end_of_exponent(text, length);

  const std::size_t begin = at(text, 0) == '+' ? 1 : 0;  // from_chars takes no plus sign
  const char mark = at(text, length);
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

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string plain_words(std::string_view text) {
  std::string words;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    // In "1.5,2" the comma separates.
    const std::size_t before = c == ',' ? words.find_last_not_of("0123456789") : 0;
    if (c == ',' && i > 0 && is_digit(text[i - 1]) && is_digit(at(text, i + 1)) &&
        at(words, before) != '.') {
      words += '.';
    } else if (!is_filler(c)) {
      words += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    } else if (!words.empty() && words.back() != ' ') {
      words += ' ';
    }
  }
  if (words.ends_with(' ')) words.pop_back();
  return words;
}

std::optional<double> number_after(std::string_view text, std::string_view key) {
  const std::string words = ' ' + plain_words(text);
  const std::size_t position = words.find(key);
  if (position == std::string::npos) return std::nullopt;
  text = trimmed(std::string_view(words).substr(position + key.size()));
  return take_number(text);
}

std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder) {
  constexpr std::size_t limit = 10'000;
  std::error_code error;
  std::vector<std::filesystem::path> paths;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (!entry->path().filename().string().starts_with('.')) paths.push_back(entry->path());
    if (paths.size() > limit) {
      throw InputError(
          fmt::format("{} has more than the limit of {} files", folder.string(), limit));
    }
  }
  if (error) throw FileError(fmt::format("cannot list {}: {}", folder.string(), error.message()));
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string printable(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string result(text.substr(0, longest));
  std::replace_if(
      result.begin(), result.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return text.size() > longest ? result + "..." : result;
}

}  // namespace twocol
