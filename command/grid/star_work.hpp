// What is done for one star of a grid.
#pragma once

#include "grid/folder.hpp"

namespace twocol::command {

/// Solves it in `envelope`, which has the common settings, the table and no state, and stores it.
void compute_star(const Grid& grid, const GridStar& star, Envelope& envelope,
                  const GridFolder& folder);

/// True if another build of twocol left a result that this one finds again from its file. The file
/// is then kept, and its record renewed.
bool confirm_star(const Grid& grid, const GridStar& star, Envelope& blank,
                  const GridFolder& folder);

/// What a report says has failed; empty if nothing has.
std::string failure_in(const Json& report);

}  // namespace twocol::command
