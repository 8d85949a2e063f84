// The reasons not to trust an answer. docs/warnings.md says what to do about each.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "analysis/results.hpp"
#include "coupling/coupled_envelope.hpp"

namespace twocol {

struct Warning {
  std::string name;
  std::string text;
};

/// Appends those whose names are new.
inline void add_warnings(std::vector<Warning>& known, const std::vector<Warning>& more) {
  for (const Warning& warning : more) {
    if (std::ranges::count(known, warning.name, &Warning::name) == 0) known.push_back(warning);
  }
}

/// `results` are all but the dear ones. Empty when the answer can be trusted.
std::vector<Warning> find_warnings(const CoupledEnvelope& coupled, const Outcome& outcome,
                                   const Results& results);

}  // namespace twocol
