// Who computes which star: by messages from rank 0 where MPI is at hand, and otherwise by locks.
#pragma once

#include <map>
#include <string>

#include "grid/folder.hpp"
#include "grid/relay.hpp"
#include "grid/share.hpp"

namespace twocol::command {

struct Work {
  long computed = 0;                        // by this process, or by all that it dealt stars to
  long confirmed = 0;                       // results of another build that still hold
  std::map<std::size_t, std::string> lost;  // why a star left no record; the next run retries it
};

struct Dealing {
  Share share;
  const Relay* relay = nullptr;
  bool retry = false;  // stars that have failed
  bool quiet = false;
};

/// `blank` has the common settings and no state. Rank 0 returns when its whole shard is finished.
Work compute_stars(const Grid& grid, Envelope& blank, GridFolder& folder, const Dealing& dealing);

}  // namespace twocol::command
