#include "io/tables/gas_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include "io/tables/opal_eos_file.hpp"
#include "io/text/files.hpp"
#include "io/text/text_file.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t table_limit = 64;  // OPAL has 18

/// Passes over notes and archives, but not over a file that is named like a table.
std::vector<fs::path> tables_in(const fs::path& folder) {
  std::vector<fs::path> paths = files_in(folder);
  std::erase_if(paths, [](const fs::path& path) {
    const bool named = path.filename().string().starts_with("EOS5_") && !path.has_extension();
    return !named && !is_opal_eos(path);
  });
  if (paths.empty()) {
    throw InputError(
        fmt::format("the folder {} holds no OPAL 2005 gas tables; subfolders are not searched",
                    folder.string()));
  }
  return paths;
}

GasTable read_table(const fs::path& path) {
  const OpalEosTable opal = read_opal_eos(path);
  GasTable table{path.string(), opal.composition, {}, {}, {}};
  for (const OpalEosPoint& point : opal.isochores.front().points) {
    table.temperatures.insert(table.temperatures.begin(), point.temperature);
  }
  if (opal.isochores.size() < 2 || table.temperatures.size() < 2) {
    throw InputError(fmt::format("{} needs two or more densities and temperatures", table.origin));
  }
  for (const OpalEosIsochore& isochore : opal.isochores) {
    table.densities.push_back(isochore.density);
    auto& entries = table.isochores.emplace_back();
    for (const OpalEosPoint& point : isochore.points) {
      entries.push_back({point.pressure, point.energy, point.gamma1, point.nabla_ad});
    }
  }
  return table;
}

}  // namespace

std::shared_ptr<const GasTables> read_gas_tables(const std::vector<fs::path>& paths) {
  std::vector<GasTable> tables;
  for (const fs::path& given : paths) {
    std::error_code unreadable;  // read_table() reports it
    for (const fs::path& path :
         fs::is_directory(given, unreadable) ? tables_in(given) : std::vector{given}) {
      GasTable table = read_table(path);
      const auto twin = std::find_if(tables.begin(), tables.end(), [&](const GasTable& other) {
        return other.composition == table.composition;
      });
      if (twin == tables.end()) {
        tables.push_back(std::move(table));
      } else if (twin->isochores != table.isochores) {
        throw InputError(
            fmt::format("{} clashes with {}: they differ, but both have X = {}, Z = {}",
                        table.origin, twin->origin, table.composition.x, table.composition.z));
      }
      if (tables.size() > table_limit) {
        throw InputError(
            fmt::format("{} is past the limit of {} gas tables", path.string(), table_limit));
      }
    }
  }
  if (tables.empty()) throw InputError("no gas tables were given");
  std::vector<std::string> names(paths.begin(), paths.end());
  return prepare_gas_tables(tables,
                            fmt::format("OPAL 2005 tables from {}", fmt::join(names, ", ")));
}

}  // namespace twocol
