// MESA's profiles and saved models. Rows run inward; radius, mass and luminosity belong to a cell's
// outer face, and the rest to its middle.
#pragma once

#include <optional>

#include "io/models/host_arrays.hpp"
#include "io/text/text_file.hpp"

namespace twocol {

/// Whether this line numbers the header's entries, and the third after it the columns.
bool starts_mesa_profile(const TextFile& file, std::size_t line);

HostArrays read_mesa_profile(const TextFile& file, std::size_t line);

/// The line that names the columns, if this is a saved model.
std::optional<std::size_t> find_mesa_saved_model(const TextFile& file);

HostArrays read_mesa_saved_model(const TextFile& file, std::size_t names_line);

}  // namespace twocol
