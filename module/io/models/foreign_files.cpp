#include "io/models/foreign_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/models/named_columns.hpp"
#include "io/models/table_labels.hpp"
#include "io/text/fields.hpp"
#include "io/text/strings.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

/// Each row of a track is a whole star: it has an age and a Teff, but no density.
bool names_track(const Fields& names) {
  bool has_age = false;
  bool has_teff = false;
  for (const std::string_view field : names) {
    const auto label = parse_label(field);
    if (label && label->meaning == Meaning::density) return false;
    std::string name = lower_case(field);
    std::erase_if(name, [](char c) { return c < 'a' || c > 'z'; });
    for (const char* prefix : {"log", "star", "isochrone"}) {
      if (name.starts_with(prefix)) name.erase(0, std::string_view(prefix).size());
    }
    has_age = has_age || name.starts_with("age") || name == "modelnumber";
    has_teff = has_teff || name.starts_with("teff") || name == "te";
  }
  return has_age && has_teff;
}

}  // namespace

void refuse_foreign_bytes(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr const char* yrec =
      "a model of YREC, which twocol does not read; give a table of r, m, rho and T up to the "
      "photosphere";
  const std::pair<std::string_view, const char*> marks[] = {
      {"TWOCOLCP", "a twocol checkpoint, not a stellar model; load it with twocol_restore()"},
      {"version https://git-lfs", "a Git LFS pointer, not the model itself; run 'git lfs pull'"},
      {"MOD2 ", yrec},
      {"NMOD ", yrec},
      {"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
      {"BZh91AY", "packed by bzip2; unpack it, or use gzip"},
      {"\xfd\x37zXZ\0"sv, "packed by xz; unpack it, or use gzip"},
      {"\x28\xb5\x2f\xfd", "packed by zstd; unpack it, or use gzip"},
  };
  for (const auto& [mark, what] : marks) {
    if (bytes.starts_with(mark)) throw InputError(fmt::format("this is {}", what));
  }
  constexpr std::size_t tar_mark = 257;
  if (bytes.size() > tar_mark && bytes.substr(tar_mark).starts_with("ustar")) {
    throw InputError("this is a tar archive; unpack it, and give one model");
  }
}

void refuse_foreign_table(const TextFile& file) {
  const auto width = [&](std::size_t line) {
    const auto numbers = only_numbers(file.line(line));
    return numbers ? numbers->size() : 0;
  };
  for (std::size_t line = 1; line <= std::min(file.line_count(), max_header_lines); ++line) {
    const std::string_view text = file.line(line);
    const Fields names = split(text.substr(std::min(text.find_first_not_of("# "), text.size())));
    if (names.empty() || width(line) > 0) continue;
    const std::size_t row = file.next_filled_line(line + 1);
    const std::size_t columns = width(row);
    if (columns != width(file.next_filled_line(row + 1))) continue;
    if (columns == names.size() && names_track(names)) {
      file.fail(line,
                "this is an evolutionary track or an isochrone, such as MIST's or a MESA history, "
                "not a stellar model; give a profile, or one row's mass, luminosity and Teff");
    }
    const std::string first = lower_case(names.front());
    if (columns == names.size() + 1 && (first == "lnd" || first == "lnpgas")) {
      file.fail(line, "this is a MESA saved model whose header is missing; give the whole file");
    }
  }
}

// Its first line has the mass, time step, age and orbit as reals, then the number of points and
// other counts.
bool resembles_stars_model(const TextFile& file) {
  const std::size_t first = file.next_filled_line(1);
  const Fields header = split(file.line(first));
  const auto is_count = [](std::string_view field) { return field.find('.') == field.npos; };
  const auto reals = std::find_if(header.begin(), header.end(), is_count) - header.begin();
  return only_numbers(file.line(first)) && reals >= 6 && std::ssize(header) >= reals + 3 &&
         std::all_of(header.begin() + reals, header.begin() + reals + 3, is_count);
}

}  // namespace twocol
