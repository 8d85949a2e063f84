#pragma once

#include <filesystem>

#include "analysis/results.hpp"
#include "solver/setup/model.hpp"
#include "solver/setup/point_model.hpp"

namespace twocol {

// Both write GYRE's "MESA" format 1.01, and replace the file in one step. They throw FileError.

/// An envelope's mean structure on its faces. `results` are the model's.
void write_gyre(const std::filesystem::path& path, const Model& model, const Results& results);

void write_gyre(const std::filesystem::path& path, const PointModel& star);

}  // namespace twocol
