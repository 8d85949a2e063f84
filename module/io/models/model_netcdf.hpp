// A host's state as netCDF, classic or netCDF-4, or GYRE's HDF5 model. See docs/models.md.
#pragma once

#include <string>
#include <string_view>

#include "io/models/host_arrays.hpp"

namespace twocol {

/// Rises when a name is removed or changes its meaning, not when one is added.
inline constexpr int host_format_version = 1;

bool starts_netcdf(std::string_view first_bytes);

/// Safe on several threads. Throws InputError, without the file's name.
HostArrays read_netcdf_model(std::string image);

}  // namespace twocol
