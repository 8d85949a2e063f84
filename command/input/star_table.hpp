// The table of stars that `twocol grid` reads, as the library has understood it.
#pragma once

#include <string>
#include <vector>

#include "twocol.hpp"

namespace twocol::command {

/// Its strings belong to the envelope that read it.
struct StarTable {
  StarTable(Envelope& holder, const std::string& path, const std::string& encoding);

  [[nodiscard]] int line_of(std::size_t row) const { return rows[row].front().line; }

  std::vector<twocol_column> columns;
  std::vector<std::vector<twocol_cell>> rows;
  std::vector<Warning> warnings;
};

}  // namespace twocol::command
