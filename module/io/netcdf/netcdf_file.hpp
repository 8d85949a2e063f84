// Results as a netCDF-4 file. docs/file-formats.md describes the layout.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "analysis/results.hpp"
#include "solver/setup/parameters.hpp"

namespace twocol {

/// Rises when a name is removed or changes its meaning, not when one is added.
inline constexpr int netcdf_format_version = 1;

struct Attribute {
  std::string name;
  std::variant<int, double, std::string> value;
};

/// Each quantity becomes a variable; each parameter, and each of `about`, a global attribute.
/// Replaces the file in one step. Safe on several threads. Throws FileError.
void write_netcdf(const std::filesystem::path& path, const Results& results,
                  const Parameters& parameters, const std::vector<Attribute>& about,
                  std::string_view checkpoint = {});

/// The checkpoint that was written with it. Throws FileError or InputError.
std::string read_netcdf_checkpoint(const std::filesystem::path& path);

}  // namespace twocol
