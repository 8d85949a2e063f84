#pragma once

#include <filesystem>

#include "analysis/results.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// The mean structure on the faces, in GYRE's "MESA" format 1.01. `results` are the model's.
/// Replaces the file in one step. Throws FileError.
void write_gyre(const std::filesystem::path& path, const Model& model, const Results& results);

}  // namespace twocol
