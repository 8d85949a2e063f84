#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "physics/tabulated_gas.hpp"

namespace twocol {

/// Reads OPAL 2005 equation-of-state tables. A path is a file, or a folder whose tables are all
/// read. Throws FileError for what cannot be read, and InputError for what is damaged or clashes.
std::shared_ptr<const GasTables> read_gas_tables(const std::vector<std::filesystem::path>& paths);

}  // namespace twocol
