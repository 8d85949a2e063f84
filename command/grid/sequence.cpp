#include "grid/sequence.hpp"

#include <algorithm>
#include <cmath>

#include "input/star_options.hpp"

namespace twocol::command {

std::optional<Envelope> nearest_cycle(const Grid& grid, const GridStar& star,
                                      const GridFolder& folder) {
  constexpr std::size_t most_asked = 200;  // each is a look into the folder
  std::vector<std::pair<double, const GridStar*>> near;
  for (const GridStar& other : grid.stars) {
    double squared = 0;
    for (std::size_t k = 0; k < star.place.size(); ++k) {
      squared += std::pow(other.place.at(k) - star.place.at(k), 2);
    }
    if (squared < 1 && &other != &star) near.emplace_back(squared, &other);
  }
  std::ranges::sort(near);
  near.resize(std::min(near.size(), most_asked));
  for (const auto& [squared, other] : near) {
    const std::optional<Json> report = folder.load(*other);
    if (!report || report->value("cycle_exists", Json()) != true) continue;
    try {
      Envelope neighbour;
      set_up(neighbour, grid.common);
      neighbour.read(folder.model_path(*other));
      return neighbour;
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the next may be whole
    }
  }
  return std::nullopt;
}

}  // namespace twocol::command
