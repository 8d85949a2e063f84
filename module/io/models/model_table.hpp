// A stellar model as a plain table with named columns.
#pragma once

#include <optional>

#include "io/models/host_arrays.hpp"
#include "io/text/text_file.hpp"

namespace twocol {

struct TableHeading {
  std::size_t line;
  char separator;  // ' ' for any white space
};

/// The line that names the most of our columns, if any names two.
std::optional<TableHeading> find_table(const TextFile& file);

HostArrays read_table(const TextFile& file, TableHeading heading);

}  // namespace twocol
