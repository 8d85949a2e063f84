#include "input/star_table.hpp"

namespace twocol::command {

StarTable::StarTable(Envelope& holder, const std::string& path, const std::string& encoding) {
  const TableSize size = holder.read_stars(path, encoding);
  warnings = holder.findings().warnings;
  rows.resize(size.rows);
  for (int column = 0; column < size.columns; ++column) {
    columns.push_back(holder.describe_column(column));
    for (int row = 0; row < size.rows; ++row)
      rows[row].push_back(holder.describe_cell(row, column));
  }
}

}  // namespace twocol::command
