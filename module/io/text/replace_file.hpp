// Writing a file so that nothing is lost.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace twocol {

/// Writes to a temporary name beside `path` and renames, so that a kill or a full disk leaves the
/// previous file whole. Follows symbolic links. Throws FileError.
void replace_file(const std::filesystem::path& path, std::span<const char> bytes);

/// Throws InputError if `output` is one of the inputs under any name. An input may be a folder, or
/// the prefix of some tables, and then stands for all their files.
void refuse_to_replace(const std::filesystem::path& output, const std::vector<std::string>& inputs);

}  // namespace twocol
