// The headings and numbers of a table of bolometric corrections, before their meaning is checked.
#pragma once

#include <vector>

#include "io/tables/band_headings.hpp"
#include "io/text/text_file.hpp"

namespace twocol {

struct BandCells {
  struct Row {
    std::size_t line;
    std::vector<double> values;  // one for each heading; NaN for a gap
  };

  std::size_t heading_line = 0;
  std::vector<BandHeading> headings;  // a column of text counts as unused
  std::vector<Row> rows;              // at least one
};

/// Passes over titles, comments and rows of units. Throws InputError.
BandCells read_band_cells(const TextFile& file);

}  // namespace twocol
