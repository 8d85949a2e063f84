// A table of stars, and the parameters of each (docs/grid.md).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/warnings.hpp"
#include "io/stars/star_columns.hpp"

namespace twocol {

/// What holds for all stars, unless a cell says otherwise.
struct CommonSettings {
  Parameters parameters = {};
  GivenNames given = {};
};

struct StarTable {
  struct Row {
    long line = 0;
    std::vector<std::string> cells;  // one for each column
    std::string fault;               // why the cells cannot be matched to the columns
  };
  CommonSettings common;
  std::vector<StarColumn> columns;
  std::vector<Row> rows;

  /// Throws InputError for a fault of this row.
  [[nodiscard]] Parameters parameters_of(const Row& row) const;

  /// Names the stellar parameters that are left at their defaults.
  [[nodiscard]] std::vector<Warning> warnings() const;

  /// Throws InputError, starting with `source`, for a number that can be read in two ways.
  void refuse_ambiguous_numbers(const std::string& source) const;
};

/// From headings, and the rows' cells one after another. Throws InputError for what puts the whole
/// table in doubt.
StarTable star_table_of(const std::vector<std::string>& headings,
                        const std::vector<std::string>& cells, CommonSettings common);

/// The same from a text file. An empty encoding is any that shows itself. Throws FileError too.
StarTable read_star_table(const std::string& path, const std::string& encoding,
                          CommonSettings common);

/// The number in a parameter's cell, in the command's units.
std::optional<double> cell_value(const ParameterRow& parameter, const std::string& cell);

bool is_filled(const std::string& cell);

}  // namespace twocol
