// This process's part in a grid: its shard of a job array, its rank under mpirun, and its cores.
#pragma once

#include <cstddef>
#include <deque>

#include "command.hpp"

namespace twocol::command {

struct Share {
  struct Part {
    std::size_t index = 0;  // from 0
    std::size_t count = 1;
  };
  Part shard;
  Part rank;
  std::size_t jobs = 1;

  [[nodiscard]] bool has(std::size_t star) const { return star % shard.count == shard.index; }

  /// The shard's stars in the order in which to try them: this rank's own, then those of the
  /// others from the far end, where their owners come last.
  [[nodiscard]] std::deque<std::size_t> order(std::size_t stars) const;
};

/// From --shard, --jobs and the launcher's environment. Throws UsageError.
Share share_of(const Arguments& arguments);

}  // namespace twocol::command
