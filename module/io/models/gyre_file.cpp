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

// The same in every version.
constexpr std::size_t radius_column = 1;
constexpr std::size_t mass_column = 2;
constexpr std::size_t temperature_column = 5;
constexpr std::size_t density_column = 6;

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
    const double mass = row[mass_column];
    host.radius.push_back(row[radius_column]);
    host.mass.push_back(version.mass_is_ratio ? host.total_mass * (mass / (1 + mass)) : mass);
    host.temperature.push_back(row[temperature_column]);
    host.density.push_back(row[density_column]);
    angular_velocity.push_back(row.back());
  }
  if (const std::size_t next = file.next_filled_line(rows.back() + 1); next <= file.line_count()) {
    file.fail(next, fmt::format("more rows follow the header's {} points", points));
  }
  keep_sound_rows(file, rows, host);
  host.notes.spin = spin_of(host, angular_velocity);
  return host;
}

}  // namespace twocol
