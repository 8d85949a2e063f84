#include "io/tables/opacity_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <system_error>
#include <tuple>
#include <utility>

#include "io/tables/opacity_choice.hpp"
#include "io/tables/opacity_formats.hpp"
#include "io/text/files.hpp"
#include "io/text/headings.hpp"
#include "io/text/text_file.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

namespace fs = std::filesystem;
using Tables = std::vector<LabelledOpacityTable>;

constexpr std::size_t opacity_size_limit = std::size_t{64}
                                           << 20U;  // bytes; OPAL's files have 1.3 MB
constexpr double hottest_cool_table = 5.5;          // log T
constexpr auto formats = "OPAL Type 1, Ferguson or MESA kap";

Tables read_file(const fs::path& path) {
  const TextFile file(path, opacity_size_limit);
  Tables tables = parse_opacity_file(file);
  if (file.next_filled_line(1) > file.line_count()) file.fail(1, "the file is empty");
  if (tables.empty()) file.fail(1, fmt::format("this is not an opacity table ({})", formats));
  return tables;
}

/// Passes over notes and archives, but not over a file that is named like a table.
Tables read_files(const std::vector<fs::path>& paths) {
  std::error_code error;
  Tables tables;
  for (const fs::path& path : paths) {
    Tables found;
    if (path.extension() == ".tron" || path.extension() == ".data" ||
        path.string().ends_with("hz")) {
      found = read_file(path);
    } else if (fs::is_regular_file(path, error) &&
               fs::file_size(path, error) <= opacity_size_limit) {
      found = parse_opacity_file(TextFile(path, opacity_size_limit));
    }
    std::move(found.begin(), found.end(), std::back_inserter(tables));
  }
  return tables;
}

/// A file, a folder or one of MESA's prefixes, from among those `given`.
Tables read_path(const fs::path& path, const std::vector<fs::path>& given) {
  std::error_code unreadable;  // read_file() reports it
  if (!fs::is_directory(path, unreadable)) {
    const std::vector<fs::path> files = files_with_prefix(path);
    return files.empty() ? read_file(path) : read_files(files);
  }
  Tables tables = read_files(chosen_files(path, given));
  const auto is_prefix = [](const fs::path& other) { return !files_with_prefix(other).empty(); };
  if (tables.empty() && std::ranges::none_of(given, is_prefix)) {
    throw InputError(
        fmt::format("the folder {} holds no opacity tables ({}); subfolders are not searched",
                    path.string(), formats));
  }
  return tables;
}

[[noreturn]] void clash(const LabelledOpacityTable& a, const LabelledOpacityTable& b,
                        std::string_view cause) {
  throw InputError(fmt::format("{}, line {} ({}) clashes with {}, line {} ({}): {}",
                               b.path.string(), b.line, b.mixture, a.path.string(), a.line,
                               a.mixture, cause));
}

bool same_opacities(const OpacityTable& a, const OpacityTable& b) {
  return std::equal(a.log_opacity.begin(), a.log_opacity.end(), b.log_opacity.begin(),
                    b.log_opacity.end(),
                    [](double p, double q) { return p == q || (std::isnan(p) && std::isnan(q)); });
}

/// The file that holds all the tables, or else their folders.
std::string origin(const Tables& tables) {
  std::set<std::string> files;
  std::set<std::string> folders;
  for (const auto& entry : tables) {
    files.insert(entry.path.string());
    folders.insert(entry.path.has_parent_path() ? entry.path.parent_path().string() : ".");
  }
  return fmt::format("{}", fmt::join(files.size() == 1 ? files : folders, ", "));
}

/// Checks that the tables belong together, and drops those that were given twice.
OpacityTableSet make_set(Tables tables) {
  if (tables.empty()) return {};
  std::sort(tables.begin(), tables.end(), [](const auto& a, const auto& b) {
    return std::tie(a.table.composition.z, a.table.composition.x, a.path, a.line) <
           std::tie(b.table.composition.z, b.table.composition.x, b.path, b.line);
  });
  const LabelledOpacityTable& richest = tables.back();
  for (std::size_t i = 0; i + 1 < tables.size(); ++i) {
    const OpacityTable& table = tables[i].table;
    const OpacityTable& next = tables[i + 1].table;
    if (table.composition == next.composition && !same_opacities(table, next)) {
      clash(tables[i], tables[i + 1],
            fmt::format("they give different opacities for X = {}, Z = {}; choose one mixture",
                        table.composition.x, table.composition.z));
    }
  }
  for (const auto& entry : tables) {
    if (entry.table.composition.z > 0 &&
        plain_words(entry.mixture) != plain_words(richest.mixture)) {
      clash(entry, richest, "tables of different mixtures cannot be interpolated; choose one");
    }
    if (entry.table.log_temperature != richest.table.log_temperature ||
        entry.table.log_r != richest.table.log_r) {
      clash(entry, richest, "their values of log T or log R differ");
    }
  }

  OpacityTableSet set;
  set.name = fmt::format("{} tables ({}) from {}", richest.format, richest.mixture, origin(tables));
  for (auto& entry : tables) {
    if (set.tables.empty() || set.tables.back().composition != entry.table.composition) {
      set.tables.push_back(std::move(entry.table));
    }
  }
  return set;
}

}  // namespace

OpacityTables read_opacity_tables(const std::vector<fs::path>& paths) {
  Tables cool;
  Tables hot;
  for (const fs::path& path : paths) {
    for (auto& entry : read_path(path, paths)) {
      Tables& set = entry.table.log_temperature.back() <= hottest_cool_table ? cool : hot;
      set.push_back(std::move(entry));
    }
  }
  return {make_set(std::move(cool)), make_set(std::move(hot))};
}

}  // namespace twocol
