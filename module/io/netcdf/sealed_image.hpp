// A checksum after the end of an HDF5 file, where other readers ignore it. HDF5 trusts parts of a
// file that it does not check, so a damaged one must not reach it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace twocol {

void seal(std::string& image);

/// An image without a seal, such as a copy by nccopy, must have the length that its header states.
/// Throws InputError if it is damaged or not HDF5.
void check_sealed(std::string_view image);

/// The file's bytes, checked so. Throws FileError too.
std::string read_sealed(const std::filesystem::path& path);

/// Removes the zeros that follow an image which netCDF built in memory.
void drop_padding(std::string& image);

}  // namespace twocol
