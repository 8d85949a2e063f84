#include "io/gyre_file.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "io/host_arrays.hpp"
#include "io/text_file.hpp"
#include "numerics/error.hpp"

namespace twocol {
namespace {

struct Version {
  int number;  // times 100, as in the header
  std::size_t columns;
  bool mass_is_ratio;  // m / (M - m) in place of m
};

constexpr std::array<Version, 5> versions{
    {{1, 19, true}, {19, 19, true}, {100, 19, false}, {101, 19, false}, {120, 20, false}}};

// The same in every version.
constexpr std::size_t radius_column = 1;
constexpr std::size_t mass_column = 2;
constexpr std::size_t temperature_column = 5;
constexpr std::size_t density_column = 6;

struct Header {
  int points;
  double mass;
  double radius;
  double luminosity;
  Version version;
};

Header read_header(const TextFile& file, std::size_t line) {
  std::vector<double> fields;
  try {
    fields = file.numbers(line);
  } catch (const InputError&) {
    // Most likely another kind of file, which the message below says better.
  }
  if (fields.size() != 4 && fields.size() != 5) {
    file.fail(line, fmt::format("not a GYRE model: expected N, M, R, L and a version, found '{}'",
                                printable(file.line(line))));
  }
  const double points = fields[0];
  if (points < 1 || points > max_host_points || points != std::floor(points)) {
    file.fail(line, fmt::format("the number of points must be a whole number from 1 to {}, not {}",
                                max_host_points, points));
  }
  const double number = fields.size() == 5 ? fields[4] : 1;  // version 0.01 does not name itself
  for (const Version& version : versions) {
    if (number == version.number) {
      return {static_cast<int>(points), fields[1], fields[2], fields[3], version};
    }
  }
  file.fail(line, fmt::format("unknown GYRE version {:.2f}", number / 100));
}

}  // namespace

HostStructure read_gyre_model(const std::filesystem::path& path) {
  const TextFile file(path);
  std::size_t line = file.next_filled_line(1);
  if (line > file.line_count()) file.fail(1, "the file is empty");
  const Header header = read_header(file, line);

  HostArrays host;
  host.total_mass = header.mass;
  host.photosphere_radius = header.radius;
  host.surface_luminosity = header.luminosity;
  for (int point = 0; point < header.points; ++point) {
    line = file.next_filled_line(line + 1);
    if (file.next_filled_line(line + 1) > file.line_count() && point + 1 < header.points) {
      file.fail(file.line_count(),
                fmt::format("the file is truncated: it ends before the last of its {} points",
                            header.points));
    }
    const std::vector<double> row = file.numbers(line);
    if (row.size() != header.version.columns) {
      file.fail(line, fmt::format("the row is {}: expected {} columns, found {}",
                                  row.size() < header.version.columns ? "truncated" : "too long",
                                  header.version.columns, row.size()));
    }
    const double mass = row[mass_column];
    if (mass < 0) file.fail(line, "the mass is negative");
    host.radius.push_back(row[radius_column]);
    host.mass.push_back(header.version.mass_is_ratio ? header.mass * (mass / (1 + mass)) : mass);
    host.temperature.push_back(row[temperature_column]);
    host.density.push_back(row[density_column]);
  }
  line = file.next_filled_line(line + 1);
  if (line <= file.line_count()) {
    file.fail(line, fmt::format("more rows follow the header's {} points", header.points));
  }

  try {
    return checked_host_structure(host);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace twocol
