// The FGONG format, with narrow or wide fields.
#pragma once

#include "io/models/host_arrays.hpp"
#include "io/text/text_file.hpp"

namespace twocol {

/// Whether this line could hold the numbers of points, globals and variables, and the version.
bool starts_fgong(const TextFile& file, std::size_t line);

HostArrays read_fgong(const TextFile& file, std::size_t line);

}  // namespace twocol
