// What a study has found: one row of a table, in the units that people type.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "analysis/warnings.hpp"

namespace twocol {

struct Finding {
  /// The first is an empty cell.
  using Value = std::variant<std::monostate, double, long, bool, std::string>;

  std::string name;  // ends in the units, unless they are cgs
  Value value;
};

struct Findings {
  std::vector<Finding> cells = {};
  std::vector<Warning> warnings = {};

  void add(std::string name, Finding::Value value) {
    cells.push_back({std::move(name), std::move(value)});
  }
};

}  // namespace twocol
