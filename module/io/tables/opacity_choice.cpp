#include "io/tables/opacity_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/text/files.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

namespace fs = std::filesystem;

bool is_cool(const std::string& prefix) { return prefix.starts_with("lowT"); }

/// Empty if the folder is to give none of that kind.
std::string chosen_prefix(const fs::path& folder, std::set<std::string> prefixes, bool cool,
                          const std::vector<fs::path>& given) {
  // Those that end so have extra carbon and oxygen.
  std::erase_if(prefixes, [&](const std::string& prefix) {
    return prefix.empty() || is_cool(prefix) != cool || prefix.ends_with("_co");
  });
  const bool replaced = std::ranges::any_of(given, [&](const fs::path& path) {
    return is_cool(path.filename().string()) == cool && !files_with_prefix(path).empty();
  });
  if (replaced || prefixes.empty()) return "";
  const char* usual = cool ? "lowT_fa05_gs98" : "gs98";
  if (prefixes.contains(usual)) return usual;
  if (prefixes.size() == 1) return *prefixes.begin();
  throw InputError(fmt::format("{} holds the tables {}; choose one by its prefix, as in {}",
                               folder.string(), fmt::join(prefixes, ", "),
                               (folder / *prefixes.begin()).string()));
}

}  // namespace

std::vector<fs::path> chosen_files(const fs::path& folder, const std::vector<fs::path>& given) {
  std::vector<fs::path> files = files_in(folder);
  std::set<std::string> prefixes;
  for (const fs::path& file : files) prefixes.insert(table_prefix(file));
  const bool is_kap_data = prefixes.size() > 2 + prefixes.count("") ||
                           std::ranges::count(files, folder / "condtabl.data") > 0;
  const std::string hot = chosen_prefix(folder, prefixes, false, given);
  const std::string cool = chosen_prefix(folder, prefixes, true, given);
  std::erase_if(files, [&](const fs::path& file) {
    const std::string prefix = table_prefix(file);
    return prefix.empty() ? is_kap_data : prefix != hot && prefix != cool;
  });
  return files;
}

}  // namespace twocol
