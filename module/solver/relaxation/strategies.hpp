// The ways to begin a search for the stationary state, the quickest first.
#pragma once

#include <optional>
#include <vector>

#include "solver/relaxation/search.hpp"
#include "solver/setup/base_choice.hpp"

namespace twocol {

/// What relax() was given, and what one strategy has learnt for the next.
struct Origin {
  Start start;
  Model given;
  std::optional<double> shallow_teff = {};
  std::vector<BaseChoice> bases = {};
  bool solves_plain_grid = false;  // the star has a stable state if grid_weight_velocity is 0
};

struct Strategy {
  using Begin = Reached (*)(Search&, Origin&);  // throws ConvergenceError or Stopped

  const char* name;
  Begin begin;
  bool is_last_resort = false;  // its search is patient
};

/// In the order in which they are to be tried.
std::vector<Strategy> strategies(const RelaxationPlan& plan);

}  // namespace twocol
