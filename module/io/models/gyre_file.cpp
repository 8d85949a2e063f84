#include "io/models/gyre_file.hpp"

#include <fmt/core.h>

#include <array>

#include "io/models/named_columns.hpp"
#include "io/text/fields.hpp"
#include "io/text/gaps.hpp"

namespace twocol {
namespace {

struct Version {
  int number;  // times 100, as in the header
  std::size_t columns;
  bool mass_is_ratio;  // m / (M - m) in place of m
};

constexpr std::array<Version, 5> versions{
    {{1, 19, true}, {19, 19, true}, {100, 19, false}, {101, 19, false}, {120, 20, false}}};

/// The columns of all versions, with the derivatives as version 1.01 has them.
StarPoint gyre_point(const std::vector<double>& row, const Version& version, double total_mass) {
  StarPoint point{.radius = row[1],
                  .mass = version.mass_is_ratio ? total_mass * (row[2] / (1 + row[2])) : row[2],
                  .density = row[6],
                  .temperature = row[5],
                  .luminosity = row[3],
                  .pressure = row[4],
                  .buoyancy = row[8],
                  .nabla = row[7]};
  // The first version has c_V, c_P, chi_T and chi_rho, and no rotation.
  const bool is_first = version.number == 1;
  point.gamma1 = is_first ? row[12] * row[10] / row[9] : row[9];
  point.expansion = is_first ? row[11] / row[12] : row[11];
  point.nabla_ad =
      is_first ? point.pressure * point.expansion / (point.density * point.temperature * row[10])
               : row[10];
  const std::size_t opacity = is_first ? 13 : 12;
  point.opacity = row[opacity];
  const double unit = version.number >= 100 ? point.opacity : 1;
  point.opacity_by_temperature = row[opacity + 1] / unit;
  point.opacity_by_density = row[opacity + 2] / unit;
  point.burning = row[opacity + 3];
  point.burning_by_temperature = row[opacity + 4];
  point.burning_by_density = row[opacity + 5];
  point.rotation = is_first ? 0 : row.back();
  return point;
}

Version version_in(const TextFile& file, std::size_t line, const std::vector<double>& header) {
  const double number = header.size() == 5 ? header[4] : 1;  // version 0.01 does not name itself
  for (const Version& version : versions) {
    if (number == version.number) return version;
  }
  file.fail(line, fmt::format("unknown GYRE version {:.2f}", number / 100));
}

}  // namespace

bool starts_gyre(const TextFile& file, std::size_t line) {
  const auto header = only_numbers(file.line(line));
  if (!header || (header->size() != 4 && header->size() != 5)) return false;
  // In a table without names, the next row is as short.
  return split(file.line(file.next_filled_line(line + 1))).size() != header->size();
}

HostArrays read_gyre(const TextFile& file, std::size_t line) {
  const std::vector<double> header = file.numbers(line);
  const std::size_t points = point_count(file, line, header.at(0));
  const Version version = version_in(file, line, header);

  HostArrays host;
  host.total_mass = header.at(1);
  host.photosphere_radius = header.at(2);
  host.surface_luminosity = header.at(3);
  const std::vector<std::size_t> rows = rows_after(file, line, points);
  std::vector<double> angular_velocity;
  for (const std::size_t number : rows) {
    const std::vector<double> row = numbers_with_gaps(file, number);
    check_width(file, number, row.size(), version.columns);
    const StarPoint& point = host.points.emplace_back(gyre_point(row, version, host.total_mass));
    host.radius.push_back(point.radius);
    host.mass.push_back(point.mass);
    host.temperature.push_back(point.temperature);
    host.density.push_back(point.density);
    angular_velocity.push_back(point.rotation);
  }
  if (const std::size_t next = file.next_filled_line(rows.back() + 1); next <= file.line_count()) {
    file.fail(next, fmt::format("more rows follow the header's {} points", points));
  }
  keep_sound_rows(file, rows, host);
  host.notes.spin = spin_of(host, angular_velocity);
  return host;
}

}  // namespace twocol
