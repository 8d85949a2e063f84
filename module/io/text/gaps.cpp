#include "io/text/gaps.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

/// Of the gap that `text` starts with; 0 if there is none.
std::size_t gap_length(std::string_view text) {
  if (text.starts_with('*') || text.starts_with("--")) {
    return std::min(text.find_first_not_of(text.front()), text.size());
  }
  const std::size_t sign = is_sign(char_at(text, 0)) ? 1 : 0;
  const std::string start = lower_case(text.substr(sign, 8));
  for (const std::string_view word : {"infinity", "inf", "nan", "na", "n/a", "null", "#div/0!",
                                      "#n/a", "#num!", "#value!", "#ref!"}) {
    if (start.starts_with(word)) return sign + word.size();
  }
  return 0;
}

}  // namespace

bool is_gap(std::string_view field) { return gap_length(field) == field.size(); }

std::vector<double> numbers_with_gaps(const TextFile& file, std::size_t line) {
  try {
    return file.numbers(line);
  } catch (const InputError&) {
    std::vector<double> values;
    for (std::string_view rest = trimmed(file.line(line)); !rest.empty(); rest = trimmed(rest)) {
      const std::size_t gap = gap_length(rest);
      rest.remove_prefix(gap);
      const auto value = gap > 0 ? std::optional<double>(NAN) : take_number(rest);
      const char next = char_at(rest, 0);
      if (!value || !(next == 0 || next == '*' || is_blank(next) || is_sign(next))) throw;
      values.push_back(*value);
    }
    return values;
  }
}

}  // namespace twocol
