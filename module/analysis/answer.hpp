// What the checks behind the warnings look at.
#pragma once

#include <span>
#include <string>

#include "analysis/results.hpp"
#include "coupling/coupled_envelope.hpp"

namespace twocol {

struct Answer {
  const CoupledEnvelope& coupled;
  const Outcome& outcome;
  const Results& results;
  const Envelope& envelope = coupled.envelope;
  const Parameters& parameters = envelope.parameters();
  const Model& model = envelope.model();

  [[nodiscard]] const std::vector<double>& values(const char* name) const {
    return find_result(results, name).values;
  }
  [[nodiscard]] double scalar(const char* name) const { return values(name).front(); }
  [[nodiscard]] bool has(const char* name) const { return has_result(results, name); }
};

struct Check {
  const char* name;
  std::string (*text)(const Answer&);  // empty if all is well
};

/// Those of modes, runs and limit cycles.
std::span<const Check> pulsation_checks();

}  // namespace twocol
