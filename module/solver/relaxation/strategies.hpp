// The ways to begin a search for the stationary state, the quickest first.
#pragma once

#include <optional>
#include <span>

#include "solver/relaxation/search.hpp"
#include "solver/setup/base_choice.hpp"

namespace twocol {

inline constexpr int few_points = 150;  // most of the work is the onset of convection

/// What relax() was given, and what one strategy has learnt for the next.
struct Origin {
  Start start;
  Model given;
  std::optional<double> shallow_teff = {};
  std::vector<BaseChoice> bases = {};
};

struct Strategy {
  const char* name;
  Reached (*begin)(Search&, Origin&);  // throws ConvergenceError or Stopped
};

std::span<const Strategy> strategies();

}  // namespace twocol
