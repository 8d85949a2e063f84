// Help with misspelt names.
#pragma once

#include <algorithm>
#include <cctype>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace twocol {

/// Levenshtein's distance, ignoring the letter case of `typed`.
inline std::size_t edit_distance(std::string_view typed, std::string_view name) {
  std::vector<std::size_t> row(name.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : typed) {
    const int lower = std::tolower(static_cast<unsigned char>(letter));
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replace = diagonal + (lower == name[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replace, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

/// "; did you mean 'mass'?" for the entry whose `name` is nearest; empty if none is near.
template <class Entries>
std::string did_you_mean(std::string_view typed, const Entries& entries) {
  std::string suggestion;
  std::size_t least = typed.size() / 2 + 1;
  for (const auto& entry : entries) {
    const std::size_t distance = edit_distance(typed, entry.name);
    if (distance < least) {
      least = distance;
      suggestion = std::string("; did you mean '") + entry.name + "'?";
    }
  }
  return suggestion;
}

}  // namespace twocol
