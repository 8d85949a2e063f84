#pragma once

#include <filesystem>
#include <memory>

#include "pulsation/bands/bands.hpp"

namespace twocol {

/// Reads a table with columns named Teff, log g and [M/H], and a bolometric correction for each
/// band; docs/bands.md has the rules. Throws FileError or InputError.
std::shared_ptr<const Bands> read_band_table(const std::filesystem::path& path);

}  // namespace twocol
