// Stellar models from other codes. docs/models.md describes the formats.
#pragma once

#include <filesystem>

#include "solver/setup/host_structure.hpp"

namespace twocol {

/// Recognises the format by the content. The result has passed checked_host_structure(). Throws
/// FileError or InputError, which name the file.
HostStructure read_model(const std::filesystem::path& path);

}  // namespace twocol
