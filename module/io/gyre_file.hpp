#pragma once

#include <filesystem>

#include "solver/host_structure.hpp"

namespace twocol {

/// Reads a stellar model in GYRE's "MESA" format, versions 0.01, 0.19, 1.00, 1.01 and 1.20. The
/// result has passed checked_host_structure(). Throws FileError or InputError.
HostStructure read_gyre_model(const std::filesystem::path& path);

}  // namespace twocol
