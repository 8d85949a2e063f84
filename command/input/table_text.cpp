#include "input/table_text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "command.hpp"

namespace twocol::command {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view no_break_space = "\u00a0";

std::string encoding_of(std::string_view bytes, const std::string& given) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (!given.empty()) return given;
  if (bytes.size() > 1 && bytes[1] == '\0') return "UTF-16LE";
  if (bytes.size() > 1 && bytes[0] == '\0') return "UTF-16BE";
  return "UTF-8";
}

std::string to_utf8(std::string bytes, const std::string& encoding, const std::string& path) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw UsageError(fmt::format("unknown encoding '{}'; `iconv -l` lists them", encoding));
  }
  std::string text;
  char* in = bytes.data();
  std::size_t left = bytes.size();
  std::array<char, 16384> chunk{};
  for (bool more = true; more;) {
    char* out = chunk.data();
    std::size_t room = chunk.size();
    more = iconv(converter, &in, &left, &out, &room) == SIZE_MAX && errno == E2BIG;
    text.append(chunk.data(), out);
  }
  iconv_close(converter);
  if (left == 0) return text;
  throw UsageError(
      fmt::format("{}, line {}: the text is not {}. Save it as UTF-8, or name its encoding, as in "
                  "--encoding windows-1252",
                  path, std::count(text.begin(), text.end(), '\n') + 1, encoding));
}

void skip(std::string_view& text, std::string_view letters) {
  text.remove_prefix(std::min(text.find_first_not_of(letters), text.size()));
}

std::optional<std::string> take_quoted(std::string_view& text) {
  std::string field;
  while (true) {
    const std::size_t end = text.find('"', 1);
    if (end == std::string_view::npos) return std::nullopt;
    field += text.substr(1, end - 1);
    text.remove_prefix(end + 1);
    if (!text.starts_with('"')) return field;
    field += '"';
  }
}

}  // namespace

std::string replaced(std::string_view text, std::string_view old, std::string_view by) {
  std::string result;
  for (auto at = text.find(old); at != std::string_view::npos; at = text.find(old)) {
    result.append(text.substr(0, at)).append(by);
    text.remove_prefix(at + old.size());
  }
  return result.append(text);
}

std::string read_bytes(const std::string& path, std::size_t size_limit) {
  std::ifstream stream(path, std::ios::binary);
  std::string bytes;
  std::array<char, 16384> chunk{};
  while (stream && bytes.size() <= size_limit) {
    stream.read(chunk.data(), chunk.size());
    bytes.append(chunk.data(), stream.gcount());
  }
  if (stream.eof() && bytes.size() <= size_limit) return bytes;
  throw UsageError(fmt::format("cannot read '{}': {}", path,
                               bytes.size() > size_limit
                                   ? fmt::format("it is larger than {} MB", size_limit >> 20U)
                                   : std::generic_category().message(errno)));
}

std::string decoded(std::string text, const std::string& encoding, const std::string& path) {
  if (text.starts_with("PK\x03\x04") || text.starts_with("\xD0\xCF\x11\xE0")) {
    throw UsageError(fmt::format("{} is a workbook or an archive: save the sheet as CSV", path));
  }
  const std::string found = encoding_of(text, encoding);
  text = to_utf8(std::move(text), found, path);
  if (text.ends_with('\x1A')) text.pop_back();  // the end of a file in DOS
  if (text.find('\0') != std::string::npos) {
    throw UsageError(fmt::format("{} is not a text file", path));
  }
  return replaced(replaced(replaced(text, "\ufeff", ""), "\r\n", "\n"), "\r", "\n");
}

std::optional<std::vector<std::string>> take_row(std::string_view& text, char separator) {
  const std::string_view padding = separator == '\t' ? " " : " \t";
  const std::string ends = separator == ' ' ? " \t\n" : std::string{separator, '\n'};
  std::vector<std::string> fields;
  while (true) {
    skip(text, padding);
    auto field = text.starts_with('"') ? take_quoted(text) : std::string();
    if (!field) return std::nullopt;
    const std::size_t end = std::min(text.find_first_of(ends), text.size());
    fields.push_back(field->append(trimmed(text.substr(0, end))));
    text.remove_prefix(end);
    if (separator == ' ') skip(text, padding);
    if (text.empty()) return fields;
    const bool last = text.front() == '\n';
    if (last || separator != ' ') text.remove_prefix(1);
    if (last) return fields;
  }
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" "sv, "\t"sv, "\n"sv, no_break_space}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::size_t typing_errors(std::string_view typed, std::string_view name) {
  std::vector errors(typed.size() + 1, std::vector<std::size_t>(name.size() + 1));
  for (std::size_t i = 0; i <= typed.size(); ++i) {
    for (std::size_t j = 0; j <= name.size(); ++j) {
      std::size_t& least = errors[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      least = std::min({errors[i - 1][j] + 1, errors[i][j - 1] + 1,
                        errors[i - 1][j - 1] + (typed[i - 1] == name[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && typed[i - 1] == name[j - 2] && typed[i - 2] == name[j - 1]) {
        least = std::min(least, errors[i - 2][j - 2] + 1);
      }
    }
  }
  return errors.back().back();
}

bool could_group_thousands(std::string_view number, char mark) {
  skip(number, "+-");
  if (number.size() < 5 || number.size() % 4 == 0 || number.front() == '0') return false;
  for (std::size_t i = 0; i < number.size(); ++i) {
    const bool digit = number[i] >= '0' && number[i] <= '9';
    if ((number.size() - i) % 4 == 0 ? number[i] != mark : !digit) return false;
  }
  return true;
}

std::optional<double> parse_number(std::string_view text) {
  std::string number = replaced(lower_case(trimmed(text)), "\u2212", "-");
  for (const std::string_view gap : {no_break_space, "\u202f"sv, "\u2009"sv, "\u2019"sv, "'"sv}) {
    number = replaced(number, gap, " ");
  }
  const std::string whole = number.substr(0, number.find_last_of(".,"));
  for (const char mark : {' ', ',', '.'}) {
    const bool also_decimal = whole.size() < number.size() && number[whole.size()] == mark;
    if (!also_decimal && could_group_thousands(whole, mark)) std::erase(number, mark);
  }
  number = replaced(replaced(number, ",", "."), "d", "e");
  if (number.empty() || number.find_first_not_of("0123456789+-.e") != std::string::npos) {
    return std::nullopt;
  }
  char* end = nullptr;
  const double value = std::strtod(number.c_str(), &end);
  return *end == '\0' && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

}  // namespace twocol::command
