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

/// The tables that MESA knows by a prefix: for kap_data/gs98, the files kap_data/gs98_z*.data.
std::vector<std::filesystem::path> files_with_prefix(const std::filesystem::path& prefix);

/// That of a file with such a name; otherwise empty.
std::string table_prefix(const std::filesystem::path& file);

}  // namespace twocol
