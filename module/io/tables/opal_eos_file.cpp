#include "io/tables/opal_eos_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>
#include <system_error>

#include "io/text/headings.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "physics/constants.hpp"

namespace twocol {
namespace {

constexpr std::size_t column_count = 12;
constexpr std::size_t gas_size_limit = std::size_t{64} << 20U;  // bytes; OPAL's files have 3.5 MB
constexpr std::size_t axis_limit = 1000;     // densities or temperatures; OPAL has 169 and 197
constexpr std::size_t gas_title_limit = 30;  // lines above the table
constexpr double finest_ratio = 1.001;       // of neighbours on either axis
constexpr double largest_entry = 1e100;      // leaves room to change units

/// The next line after `line` that is not blank. The end of the file is an error.
std::size_t line_after(const TextFile& file, std::size_t line, std::string_view expected) {
  const std::size_t next = file.next_filled_line(line + 1);
  if (next > file.line_count()) {
    file.fail(std::max<std::size_t>(file.line_count(), 1),
              fmt::format("the file is truncated: it ends before {}", expected));
  }
  return next;
}

double named_number(const TextFile& file, std::size_t line, std::string_view name) {
  if (const auto value = number_after(file.line(line), plain_words(name))) return *value;
  file.fail(line, fmt::format("expected '{}' and a number, as in an OPAL EOS table", name));
}

/// The file's heat capacities are in k per particle of the fully ionised gas.
double heat_capacity_unit(const TextFile& file, std::size_t line) {
  const double particles = named_number(file, line, "moles=");
  const double mass = named_number(file, line, "mass/mole(ion)=");
  if (particles < 1 || particles > 100 || mass < 1) {
    file.fail(line, "the particles or the mass per ion are impossible");
  }
  return constants::boltzmann / constants::atomic_mass * particles / mass;
}

OpalEosPoint read_point(const TextFile& file, std::size_t line, double capacity_unit) {
  const std::vector<double> row = file.numbers(line);
  if (row.size() != column_count) {
    file.fail(line, fmt::format("expected {} numbers, found {}", column_count, row.size()));
  }
  if (row[0] <= 0 || row[3] <= 0) file.fail(line, "temperature and pressure must be positive");
  const auto absurd = [](double value) { return std::abs(value) > largest_entry; };
  if (std::any_of(row.begin(), row.end(), absurd) || row[2] > std::log10(largest_entry) ||
      std::abs(row[11]) < 1 / largest_entry) {
    file.fail(line, "a value is out of any physical range");
  }
  return {.temperature = row[0] * 1e6,
          .molecular_weight = row[1],
          .electron_density = std::pow(10.0, row[2]),
          .pressure = row[3] * 1e12,
          .energy = row[4] * 1e12,
          .entropy = row[5] * 1e6,
          .d_energy_d_density = row[6] * 1e12,
          .heat_capacity = row[7] * capacity_unit,
          .chi_density = row[8],
          .chi_temperature = row[9],
          .gamma1 = row[10],
          .nabla_ad = 1 / row[11]};
}

/// The row count in the heading of a block: zero at the mark "0 0" that ends the table.
std::size_t row_count(const TextFile& file, std::size_t line, std::size_t block) {
  std::string_view text = file.line(line);
  const auto take = [&] {
    text.remove_prefix(std::min(text.find_first_not_of(" \t,;\""), text.size()));
    return take_number(text);
  };
  const auto index = take();
  const auto rows = take();
  if (index == 0.0 && rows == 0.0 && block > 1) return 0;
  if (block > axis_limit) file.fail(line, fmt::format("the limit is {} densities", axis_limit));
  if (index != static_cast<double>(block) || !rows || *rows < 1 || *rows > axis_limit ||
      *rows != std::floor(*rows)) {
    file.fail(line, fmt::format("expected the heading of block {}, with its row count", block));
  }
  return static_cast<std::size_t>(*rows);
}

/// The line that gives the composition, below any titles.
std::optional<std::size_t> composition_line(const TextFile& file) {
  const std::size_t first = file.next_filled_line(1);
  for (std::size_t line = first; line <= first + gas_title_limit; ++line) {
    if (number_after(file.line(line), "mass/mole(ion)=")) return line;
  }
  return std::nullopt;
}

/// Every block must have the temperatures of the first, or the hottest of them.
void check_temperature(const TextFile& file, std::size_t line, const OpalEosTable& table,
                       double temperature) {
  const std::vector<OpalEosPoint>& first = table.isochores.front().points;
  const std::vector<OpalEosPoint>& own = table.isochores.back().points;
  if (!own.empty() && temperature * finest_ratio >= own.back().temperature) {
    file.fail(line, "temperatures must decrease");
  }
  if (temperature < 100 || temperature > 1e10) file.fail(line, "the temperature is not plausible");
  if (&own != &first &&
      (own.size() >= first.size() || first[own.size()].temperature != temperature)) {
    file.fail(line, "the temperature is not that of the same row in the first block");
  }
}

}  // namespace

bool is_opal_eos(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::is_regular_file(path, error) &&
         std::filesystem::file_size(path, error) <= gas_size_limit &&
         composition_line(TextFile(path, gas_size_limit));
}

OpalEosTable read_opal_eos(const std::filesystem::path& path) {
  const TextFile file(path, gas_size_limit);
  std::size_t line = composition_line(file).value_or(line_after(file, 0, "the composition"));
  OpalEosTable table{{named_number(file, line, "X="), named_number(file, line, "Z=")}, {}};
  const auto [x, z] = table.composition;
  if (x < 0 || z < 0 || x > 1 - z + 1e-6) {
    file.fail(line, fmt::format("X = {} and Z = {} are not possible mass fractions", x, z));
  }
  const double capacity_unit = heat_capacity_unit(file, line);
  line = line_after(file, line, "the number fractions");

  while (true) {
    line = line_after(file, line, "the closing line '0 0'");
    const std::size_t rows = row_count(file, line, table.isochores.size() + 1);
    if (rows == 0) break;
    const double density = named_number(file, line, "density(g/cc)=");
    if (density <= (table.isochores.empty() ? 0 : table.isochores.back().density * finest_ratio)) {
      file.fail(line, "densities must be positive and increase");
    }
    if (density < 1e-30 || density > 1e15) file.fail(line, "the density is not plausible");
    table.isochores.push_back({density, {}});
    std::vector<OpalEosPoint>& points = table.isochores.back().points;

    line = line_after(file, line, "the column names");
    while (points.size() < rows) {
      line = line_after(file, line, "the last row of a block");
      const OpalEosPoint point = read_point(file, line, capacity_unit);
      check_temperature(file, line, table, point.temperature);
      points.push_back(point);
    }
  }
  line = file.next_filled_line(line + 1);
  if (line <= file.line_count()) file.fail(line, "unexpected text after the closing line '0 0'");
  return table;
}

}  // namespace twocol
