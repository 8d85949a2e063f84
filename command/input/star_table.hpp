// The table of stars that `twocol grid` reads (docs/grid.md).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/settings.hpp"
#include "input/table_columns.hpp"

namespace twocol::command {

struct StarTable {
  struct Row {
    long line = 0;
    std::vector<std::string> cells;  // one for each column
    std::string fault;               // why the cells cannot be matched to the columns
  };
  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// Throws UsageError for what puts the whole table in doubt. Faults of one row are left to
/// row_settings(). `common` holds the options for all stars.
StarTable read_star_table(const std::string& path, const std::string& encoding,
                          const Settings& common);

/// The number in a parameter's cell, in the command's units.
std::optional<double> cell_value(const twocol_parameter_info& parameter, const std::string& cell);

/// The parameters that a row gives. Throws UsageError.
Settings row_settings(const StarTable& table, const StarTable::Row& row, const Settings& common);

}  // namespace twocol::command
