#pragma once

#include <filesystem>
#include <memory>

#include "pulsation/bands/bands.hpp"

namespace twocol {

/// Reads a table with the columns Teff, log g and [M/H], and then a bolometric correction for each
/// band, under a row of names. Throws FileError or InputError.
std::shared_ptr<const Bands> read_band_table(const std::filesystem::path& path);

}  // namespace twocol
