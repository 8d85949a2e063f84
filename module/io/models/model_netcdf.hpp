// A host's state as netCDF, classic or netCDF-4. docs/models.md describes the layout.
#pragma once

#include <filesystem>
#include <string_view>

#include "io/models/host_arrays.hpp"

namespace twocol {

/// Rises when a name is removed or changes its meaning, not when one is added.
inline constexpr int host_format_version = 1;

bool starts_netcdf(std::string_view first_bytes);

/// Safe on several threads. Throws FileError, or InputError without the file's name.
HostArrays read_netcdf_model(const std::filesystem::path& path, std::string_view first_bytes);

}  // namespace twocol
