#pragma once

#include <filesystem>

#include "input/settings.hpp"

namespace twocol::command {

/// Reads a TOML run file (docs/file-formats.md). Paths in it count from its own folder.
/// Throws UsageError. Names and ranges of parameters are left for the library to check.
Settings read_run_file(const std::filesystem::path& path);

}  // namespace twocol::command
