// GYRE's "MESA" format, versions 0.01, 0.19, 1.00, 1.01 and 1.20.
#pragma once

#include "io/models/host_arrays.hpp"
#include "io/text/text_file.hpp"

namespace twocol {

/// Whether this line could hold N, M, R, L and the version.
bool starts_gyre(const TextFile& file, std::size_t line);

HostArrays read_gyre(const TextFile& file, std::size_t line);

}  // namespace twocol
