// Reading files and folders, never beyond a limit.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace twocol {

/// Takes pipes too. Throws FileError, or InputError as soon as the file exceeds the limit.
std::string read_bytes(const std::filesystem::path& path, std::size_t size_limit);

/// What a folder holds, in order, less hidden files. Throws FileError, or InputError if too many.
std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder);

}  // namespace twocol
