#pragma once

#include <filesystem>

#include "solver/setup/point_model.hpp"

namespace twocol {

/// A star with its centre, in version 1300. Replaces the file in one step. Throws FileError.
void write_fgong(const std::filesystem::path& path, const PointModel& star);

}  // namespace twocol
