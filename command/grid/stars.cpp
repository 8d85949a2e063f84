#include "grid/stars.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "input/star_options.hpp"
#include "installation.hpp"
#include "io/text/files.hpp"

namespace twocol::command {
namespace {

namespace fs = std::filesystem;

/// The 64-bit FNV-1a hash, which unlike std::hash is the same on every machine.
std::uint64_t digest_of(std::string_view bytes, std::uint64_t digest = 0xcbf29ce484222325) {
  for (const unsigned char byte : bytes) digest = (digest ^ byte) * 0x100000001b3;
  return digest;
}

std::uint64_t digest_of_file(const fs::path& path) {
  if (!fs::is_regular_file(path)) return 0;
  std::ifstream stream(path, std::ios::binary);
  std::uint64_t digest = digest_of("");
  std::array<char, 16384> chunk{};
  while (stream) {
    stream.read(chunk.data(), chunk.size());
    digest = digest_of({chunk.data(), static_cast<std::size_t>(stream.gcount())}, digest);
  }
  return digest;
}

/// By content, so that tables may move but not change. Their order does not matter.
std::uint64_t digest_of_tables(const std::vector<std::string>& paths) {
  std::uint64_t sum = 0;
  for (const std::string& path : paths) {
    if (fs::is_directory(path)) {
      for (const fs::path& file : files_in(path)) sum += digest_of_file(file);
    } else if (fs::is_regular_file(path)) {
      sum += digest_of_file(path);
    } else if (const auto files = files_with_prefix(path); !files.empty()) {
      for (const fs::path& file : files) sum += digest_of_file(file);
    } else {
      throw UsageError(fmt::format("a grid's tables must be files, and '{}' is not", path));
    }
  }
  return sum;
}

GridStar describe(const Envelope& envelope, std::string inputs, std::size_t row) {
  for (const twocol_parameter_info& parameter : parameters()) {
    const double value = envelope.get(parameter.name);
    if (value != parameter.default_value) inputs += fmt::format(", {} {}", parameter.name, value);
  }
  const std::uint64_t digest = digest_of(inputs);
  return {row, inputs, digest,
          fmt::format("M{:.4g}_L{:.6g}_T{:.0f}_{:016x}", envelope.get("mass") / TWOCOL_SOLAR_MASS,
                      envelope.get("luminosity") / TWOCOL_SOLAR_LUMINOSITY, envelope.get("teff"),
                      digest),
          envelope.sequence_place()};
}

}  // namespace

Grid plan_grid(Envelope& holder, StarTable table, const Settings& common, int modes,
               std::optional<int> cycle_mode) {
  Grid grid{common, std::move(table), {}, {}, modes, cycle_mode};
  std::string cycles = cycle_mode ? ", cycle" : "";
  if (cycle_mode > 0) cycles += fmt::format(" of mode {}", *cycle_mode);
  // Names keep the version that they began with. A star's record says which build computed it.
  const std::string shared_inputs =
      fmt::format("twocol 0.1.0, relax{}{}, opacity {:016x}{}",
                  modes > 0 ? fmt::format(", {} modes", modes) : "", cycles,
                  common.opacity ? digest_of_tables(*common.opacity) : 0,
                  common.gas ? fmt::format(", gas {:016x}", digest_of_tables(*common.gas)) : "");

  std::map<std::string, std::size_t> by_name;
  for (std::size_t row = 0; row < grid.table.rows.size(); ++row) {
    try {
      holder.use_row(static_cast<int>(row));
      GridStar star = describe(holder, shared_inputs, row);
      const auto [known, is_new] = by_name.emplace(star.name, grid.stars.size());
      if (is_new) grid.stars.push_back(std::move(star));
      grid.entries.push_back({known->second, ""});
    } catch (const Error& error) {
      if (error.status() != TWOCOL_BAD_INPUT) throw;
      grid.entries.push_back({std::nullopt, error.what()});
    }
  }
  return grid;
}

std::uint64_t digest_of_stars(const Grid& grid) {
  std::uint64_t digest = 0;
  for (const GridStar& star : grid.stars) digest = digest_of(star.name, digest);
  return digest;
}

std::string this_build() {
  return fmt::format("{} {:016x}", version(), digest_of_file(library_file()));
}

}  // namespace twocol::command
