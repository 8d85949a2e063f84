// The layouts in which opacity tables are distributed.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "io/text/text_file.hpp"
#include "physics/opacity_table.hpp"

namespace twocol {

/// A table, and what its file says about it.
struct LabelledOpacityTable {
  OpacityTable table;
  std::string format;
  std::string mixture;
  std::filesystem::path path;
  std::size_t line = 0;  // where the table begins
};

/// The tables of an OPAL Type 1, Ferguson or MESA kap file; none if the file is something else.
/// Throws InputError if it is one of these but truncated or damaged.
std::vector<LabelledOpacityTable> parse_opacity_file(const TextFile& file);

}  // namespace twocol
