// Help with misspelt names.
#pragma once

#include <algorithm>
#include <cctype>
#include <string>
#include <string_view>
#include <vector>

namespace twocol {

/// The number of letters added, dropped, changed or swapped with their neighbour. The letter case
/// of `typed` does not count.
inline std::size_t typing_errors(std::string_view typed, std::string_view name) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(typed[i - 1])) == name[j - 1];
  };
  std::vector errors(typed.size() + 1, std::vector<std::size_t>(name.size() + 1));
  for (std::size_t i = 0; i <= typed.size(); ++i) {
    for (std::size_t j = 0; j <= name.size(); ++j) {
      std::size_t& least = errors[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      least = std::min({errors[i - 1][j] + 1, errors[i][j - 1] + 1,
                        errors[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        least = std::min(least, errors[i - 2][j - 2] + 1);
      }
    }
  }
  return errors.back().back();
}

/// "; did you mean 'mass'?" for the entry whose `name` is nearest; empty if none is near.
template <class Entries>
std::string did_you_mean(std::string_view typed, const Entries& entries) {
  std::string suggestion;
  std::size_t least = typed.size() / 2 + 1;
  for (const auto& entry : entries) {
    if (typed.size() > 2 * std::string_view(entry.name).size()) continue;
    const std::size_t distance = typing_errors(typed, entry.name);
    if (distance < least) {
      least = distance;
      suggestion = std::string("; did you mean '") + entry.name + "'?";
    }
  }
  return suggestion;
}

}  // namespace twocol
