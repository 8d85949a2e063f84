#include "io/models/foreign_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/models/named_columns.hpp"
#include "io/text/fields.hpp"
#include "numerics/error.hpp"

namespace twocol {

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
