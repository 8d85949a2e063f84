#include "io/models/model_file.hpp"

#include <fmt/core.h>

#include "coupling/interior.hpp"
#include "io/gzip.hpp"
#include "io/models/fgong_file.hpp"
#include "io/models/flawed_rows.hpp"
#include "io/models/foreign_files.hpp"
#include "io/models/gyre_file.hpp"
#include "io/models/mesa_files.hpp"
#include "io/models/model_netcdf.hpp"
#include "io/models/model_table.hpp"
#include "io/models/named_columns.hpp"
#include "io/text/fields.hpp"
#include "io/text/files.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

HostArrays read_text_model(const TextFile& as_saved) {
  const TextFile file = as_saved.blank_separated();  // a table finds its own separator
  if (file.next_filled_line(1) > file.line_count()) file.fail(1, "the file is empty");
  if (const auto line = find_mesa_saved_model(file)) return read_mesa_saved_model(file, *line);
  const std::size_t line = first_line_of_numbers(file);
  if (starts_mesa_profile(file, line)) return read_mesa_profile(file, line);
  if (starts_fgong(file, line)) return read_fgong(file, line);
  refuse_foreign_table(file);
  const auto heading = find_table(as_saved);
  // The title of a GYRE file may name its columns, but a table has no short row under its names.
  const bool gyre = starts_gyre(file, line);
  if (heading && !(gyre && split(file.line(file.next_filled_line(line + 1))).size() >= 19)) {
    return read_table(as_saved, *heading);
  }
  if (gyre) return read_gyre(file, line);
  if (resembles_stars_model(file)) {
    file.fail(file.next_filled_line(1),
              "this looks like a model of the Cambridge STARS code, which twocol does not read; "
              "give a table of r, m, rho and T");
  }
  file.fail(file.next_filled_line(1),
            "not a stellar model: expected a MESA profile or saved model, GYRE, FGONG, netCDF, or "
            "a table with columns named radius, mass, density and temperature");
}

HostArrays read_sound_netcdf(std::string image) {
  HostArrays host = read_netcdf_model(std::move(image));
  if (const auto flaw = keep_sound_rows(host)) {
    throw InputError(
        fmt::format("at point {} of {}, {}", flaw->point + 1, host.radius.size(), flaw->cause));
  }
  return host;
}

template <class Work>
auto naming(const std::filesystem::path& path, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

HostArrays read_arrays(const std::filesystem::path& path) {
  std::string bytes = read_bytes(path, TextFile::default_size_limit);
  naming(path, [&] {
    bytes = gunzipped(std::move(bytes), TextFile::default_size_limit);
    refuse_foreign_bytes(bytes);
  });
  return starts_netcdf(bytes) ? naming(path, [&] { return read_sound_netcdf(std::move(bytes)); })
                              : read_text_model(TextFile(path, std::move(bytes)));
}

}  // namespace

HostStructure read_model(const std::filesystem::path& path) {
  const HostArrays arrays = read_arrays(path);
  return naming(path, [&] { return host_structure(arrays); });
}

PointModel read_interior(const std::filesystem::path& path) {
  const HostArrays arrays = read_arrays(path);
  return naming(path, [&] {
    PointModel star = arrays.points.empty()
                          ? points_of(host_structure(arrays))
                          : PointModel{arrays.total_mass, arrays.photosphere_radius,
                                       arrays.surface_luminosity, arrays.points};
    if (star.points.front().radius > star.points.back().radius) std::ranges::reverse(star.points);
    check_interior(star);
    return star;
  });
}

}  // namespace twocol
