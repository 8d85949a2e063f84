// What a study has found: one row of a table, in the units that people type.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "analysis/warnings.hpp"

namespace twocol {

struct Findings {
  /// The first is an empty cell.
  using Value = std::variant<std::monostate, double, long, bool, std::string>;

  struct Cell {
    std::string name;  // ends in the units, unless they are cgs
    Value value;
  };

  std::vector<Cell> cells = {};
  std::vector<Warning> warnings = {};

  void add(std::string name, Value value) { cells.push_back({std::move(name), std::move(value)}); }
};

}  // namespace twocol
