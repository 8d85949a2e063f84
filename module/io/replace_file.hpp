#pragma once

#include <filesystem>
#include <span>

namespace twocol {

/// Writes to a temporary name beside `path` and renames, so that a kill or a full disk leaves the
/// previous file whole. Follows symbolic links. Throws FileError.
void replace_file(const std::filesystem::path& path, std::span<const char> bytes);

}  // namespace twocol
