#include "io/tables/band_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "io/text/fields.hpp"
#include "io/text/headings.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "numerics/error.hpp"
#include "pulsation/bands/tabulated_bands.hpp"

namespace twocol {
namespace {

/// The line that starts with Teff, perhaps behind a comment's mark, as in MESA's colors module.
Fields headings_in(std::string_view line) {
  const Fields fields = split(line.substr(std::min(line.find_first_not_of("# "), line.size())));
  return fields.size() > 3 && plain_words(fields[0]).starts_with("teff") ? fields : Fields{};
}

std::vector<std::string> band_names(const TextFile& file, std::size_t line) {
  const Fields headings = headings_in(file.line(line));
  if (plain_words(headings[1]).find('g') == npos) {
    file.fail(line, "the first columns must be Teff, logg and [M/H]");
  }
  std::vector<std::string> names;
  for (std::string_view heading : Fields(headings.begin() + 3, headings.end())) {
    if (heading.starts_with("BC_")) heading.remove_prefix(3);
    std::string name(heading);  // it becomes part of the names of results
    std::ranges::replace_if(
        name, [](unsigned char c) { return c > 127 || std::isalnum(c) == 0; }, '_');
    if (name.empty() || name.size() > 32 || std::ranges::count(names, name) > 0) {
      file.fail(line,
                fmt::format("the band '{}' needs a short name of its own", printable(heading)));
    }
    names.push_back(name);
  }
  return names;
}

}  // namespace

std::shared_ptr<const Bands> read_band_table(const std::filesystem::path& path) {
  const TextFile file = TextFile(path).blank_separated();
  std::size_t heading = 0;
  std::vector<std::string> names;
  std::vector<BandRow> rows;
  for (std::size_t line = file.next_filled_line(1); line <= file.line_count();
       line = file.next_filled_line(line + 1)) {
    if (rows.empty() && !headings_in(file.line(line)).empty()) {
      heading = line;
    } else if (heading > 0 && !trimmed(file.line(line)).starts_with('#')) {
      if (rows.empty()) names = band_names(file, heading);
      const std::vector<double> row = file.numbers(line);
      if (row.size() != 3 + names.size()) {
        file.fail(line,
                  fmt::format("the row has {} numbers, not {}", row.size(), 3 + names.size()));
      }
      if (row[0] < 100 || row[0] > 1e7) file.fail(line, "Teff must be in kelvin");
      const auto is_absurd = [](double value) { return !(std::abs(value) < 1000); };
      if (std::any_of(row.begin() + 1, row.end(), is_absurd))
        file.fail(line, "a value is not plausible");
      rows.push_back({{row[0], row[1], row[2]}, {row.begin() + 3, row.end()}});
    }
  }
  if (rows.empty()) {
    file.fail(1, "expected the names Teff, logg, [M/H] and of the bands, and then rows of numbers");
  }
  try {
    return tabulated_bands(std::move(names), rows);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace twocol
