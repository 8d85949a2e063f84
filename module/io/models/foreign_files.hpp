// Files that people take for a model that twocol reads, recognised so that the error can name them.
#pragma once

#include <string_view>

#include "io/text/text_file.hpp"

namespace twocol {

/// Throws InputError for an archive, a Git LFS pointer, a checkpoint or a model of YREC.
void refuse_foreign_bytes(std::string_view bytes);

/// Fails for an evolutionary track or an isochrone, and for a MESA saved model without its header.
void refuse_foreign_table(const TextFile& file);

/// Whether the file begins as a model of the Cambridge STARS code does.
bool resembles_stars_model(const TextFile& file);

}  // namespace twocol
