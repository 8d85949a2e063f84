#include "input/run_file_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "command.hpp"
#include "input/star_options.hpp"
#include "io/text/encoding.hpp"
#include "io/text/files.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace twocol::command {
namespace {

constexpr std::size_t run_file_size_limit = std::size_t{1} << 20U;  // bytes

/// Only comments and paths can hold more than ASCII, so a wrong guess changes no number.
std::string read_any_encoding(const std::string& path) {
  const std::string bytes = read_bytes(path, run_file_size_limit);
  try {
    return decoded_exactly(bytes, "", path);
  } catch (const UsageError&) {
    return decoded_exactly(bytes, "ISO-8859-1", path);
  }
}

/// Prose, rather than a setting that lacks its equals sign.
bool is_title(std::string_view line) {
  if (line.empty() || line.front() == '#' || line.find_first_of("=[") != npos) return false;
  const std::size_t gap = std::min(line.find_first_of(" \t:;,"), line.size());
  const std::string word = parameter_name(lower_case(line.substr(0, gap)));
  return !find_parameter(word) && nearest_file_key(word) != word &&
         !parse_typed_number(line.substr(std::min(gap + 1, line.size())));
}

std::string strict_value(std::string_view typed, const std::string& place) {
  std::string_view value = trimmed(typed.substr(0, typed.find('#')));
  if (value.ends_with(';') || value.ends_with(',')) value.remove_suffix(1);
  const std::string word = lower_case(value);
  if (word == "true" || word == ".true.") return "true";
  if (word == "false" || word == ".false.") return "false";
  if (const auto doubt = DecimalMarks().doubt(value)) throw UsageError(place + *doubt);
  if (const auto number = parse_typed_number(value)) return fmt::format("{:.17e}", *number);
  return replaced(replaced(std::string(typed), "\u201c", "\""), "\u201d", "\"");
}

}  // namespace

std::string read_as_toml(const std::string& path) {
  const std::string text = read_any_encoding(path);
  std::string toml;
  std::string_view rest = text;
  bool begun = false;
  for (long number = 1; !rest.empty(); ++number, toml += '\n') {
    const std::size_t end = std::min(rest.find('\n'), rest.size());
    const std::string_view line = trimmed(rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
    const std::string place = fmt::format("{}, line {}: ", path, number);
    if (!begun && number <= 10 && is_title(line)) {
      fmt::print(stderr, "twocol: {}taken for a title\n", place);
      continue;
    }
    const std::size_t equals = line.find('=');
    if (equals == npos || line.find_first_of("#\"'") < equals) {
      toml += line;
      continue;
    }
    begun = true;
    toml += fmt::format("{} = {}", lower_case(trimmed(line.substr(0, equals))),
                        strict_value(trimmed(line.substr(equals + 1)), place));
  }
  return toml;
}

}  // namespace twocol::command
