// A star's cycle is found sooner from that of its nearest finished neighbour.
#pragma once

#include "grid/folder.hpp"

namespace twocol::command {

/// Empty if no star near enough has a cycle yet.
std::optional<Envelope> nearest_cycle(const Grid& grid, const GridStar& star,
                                      const GridFolder& folder);

}  // namespace twocol::command
