#include "input/typing_errors.hpp"

#include <algorithm>
#include <vector>

namespace twocol::command {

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

}  // namespace twocol::command
