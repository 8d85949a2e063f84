// Computes the stars of a grid, each in a forked copy of this process.
//
// The copy inherits the opacity tables and an envelope that has never been used, so no result
// depends on what was computed before it. A crash costs one star.
#pragma once

#include <map>
#include <string>

#include "grid/folder.hpp"
#include "grid/share.hpp"

namespace twocol::command {

struct Work {
  long computed = 0;                        // by this process
  std::map<std::size_t, std::string> lost;  // why a star left no record; the next run retries it
};

/// `blank` has the common settings and no state. Rank 0 returns when its whole shard is finished,
/// and other ranks when nothing is left to claim.
Work compute_stars(const Grid& grid, Envelope& blank, GridFolder& folder, const Share& share,
                   bool quiet);

}  // namespace twocol::command
