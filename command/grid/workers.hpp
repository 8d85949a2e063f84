// Computes stars of a grid, each in a forked copy of this process.
//
// The copy inherits the opacity tables and an envelope that has never been used, so no result
// depends on what was computed before it, but for a cycle's first guess. A crash costs one star.
#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>

#include "grid/folder.hpp"

namespace twocol::command {

/// What became of a star. A positive value is the signal that killed its worker.
enum class Fate : int {
  computed = 0,
  confirmed = -1,  // another build's result still holds
  finished_already = -2,
  claimed_elsewhere = -3,
  not_stored = -4
};

/// Why the star left no record, or nothing.
std::optional<std::string> loss_of(Fate fate);

class Workers {
 public:
  struct Ended {
    std::size_t star;
    Fate fate;
  };

  /// `blank` has the common settings and no state.
  Workers(const Grid& grid, Envelope& blank, GridFolder& folder);

  /// Nothing if a worker has started on it.
  std::optional<Fate> start(std::size_t star);
  std::optional<Ended> collect(bool wait);
  [[nodiscard]] std::size_t running() const { return running_.size(); }

 private:
  [[noreturn]] void work_on(const GridStar& star, pid_t parent);

  const Grid& grid_;
  Envelope& blank_;
  GridFolder& folder_;
  std::map<pid_t, std::size_t> running_;
};

}  // namespace twocol::command
