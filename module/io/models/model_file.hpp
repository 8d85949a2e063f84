// Stellar models from other codes. docs/models.md describes the formats.
#pragma once

#include <filesystem>

#include "solver/setup/host_structure.hpp"
#include "solver/setup/point_model.hpp"

namespace twocol {

/// Recognises the format by the content. The result has passed checked_host_structure(). Throws
/// FileError or InputError, which name the file.
HostStructure read_model(const std::filesystem::path& path);

/// The same for a whole star, with all that a GYRE or FGONG file says of it. The result has passed
/// check_interior().
PointModel read_interior(const std::filesystem::path& path);

}  // namespace twocol
