// The reasons not to trust an answer. docs/warnings.md says what to do about each.
#pragma once

#include <string>
#include <vector>

#include "analysis/results.hpp"
#include "coupling/coupled_envelope.hpp"

namespace twocol {

struct Warning {
  const char* name;
  std::string text;
};

/// `results` are all but the dear ones. Empty when the answer can be trusted.
std::vector<Warning> find_warnings(const CoupledEnvelope& coupled, const Outcome& outcome,
                                   const Results& results);

}  // namespace twocol
