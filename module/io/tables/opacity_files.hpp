#pragma once

#include <filesystem>
#include <vector>

#include "physics/opacity_table.hpp"

namespace twocol {

/// Reads OPAL Type 1 (also the Opacity Project's in that layout), Ferguson and MESA kap tables,
/// recognised by content and in any order. A path is a file, a folder or a prefix in MESA's
/// kap_data. Throws FileError for what cannot be read, and InputError for what is unrecognised,
/// truncated, damaged or at odds with another table.
OpacityTables read_opacity_tables(const std::vector<std::filesystem::path>& paths);

}  // namespace twocol
