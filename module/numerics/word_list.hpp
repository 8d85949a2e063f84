#pragma once

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

namespace twocol {

/// The words between blanks and commas.
inline std::vector<std::string> listed_words(std::string list) {
  std::ranges::replace(list, ',', ' ');
  std::istringstream stream(list);
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

}  // namespace twocol
