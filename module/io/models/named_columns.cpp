#include "io/models/named_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/models/flawed_rows.hpp"
#include "io/text/fields.hpp"
#include "io/text/numbers.hpp"
#include "physics/constants.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

double emitted(double radius, double temperature) {
  return sphere_area(radius) * constants::stefan_boltzmann * std::pow(temperature, 4);
}

/// The outermost radius at which L = 4 pi r^2 sigma T^4; the surface, if there is no atmosphere.
double photosphere_in(const TextFile& file, std::size_t line, const HostArrays& host) {
  const std::size_t points = host.radius.size();
  const bool inward = host.radius.front() > host.radius.back();
  const auto from_top = [&](std::size_t i) { return inward ? i : points - 1 - i; };
  const auto excess = [&](std::size_t i) {
    return std::log(emitted(host.radius[from_top(i)], host.temperature[from_top(i)]) /
                    host.surface_luminosity);
  };
  constexpr double hottest_surface = 1.3;  // times Teff
  if (excess(0) > 4 * std::log(hottest_surface)) {
    file.fail(line, fmt::format("the model ends at {:.0f} K, below its photosphere; its header "
                                "must give Teff or the photosphere's radius",
                                host.temperature[from_top(0)]));
  }
  if (excess(0) >= 0) return host.radius[from_top(0)];
  for (std::size_t i = 1; i < points; ++i) {
    if (excess(i) >= 0) {
      return std::lerp(host.radius[from_top(i)], host.radius[from_top(i - 1)],
                       excess(i) / (excess(i) - excess(i - 1)));
    }
  }
  file.fail(line, "there is no photosphere: no layer is hot enough to emit the luminosity");
}

/// The top of a grey atmosphere is isothermal, at T^4 = Teff^4 / 2. Zero if the model has none.
double teff_under_isothermal_top(const HostArrays& host, std::size_t top) {
  for (std::size_t i = 1; i < host.radius.size(); ++i) {
    const std::size_t k = top == 0 ? i : top - i;
    if (std::abs(host.temperature[k] / host.temperature[top] - 1) > 0.005) break;
    if (host.density[k] > 2 * host.density[top]) return std::pow(2, 0.25) * host.temperature[top];
  }
  return 0;
}

}  // namespace

std::optional<std::vector<double>> only_numbers(std::string_view line) {
  std::vector<double> numbers;
  for (const std::string_view field : split(line)) {
    const auto number = parse_number(field);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  if (numbers.empty()) return std::nullopt;
  return numbers;
}

std::size_t first_line_of_numbers(const TextFile& file) {
  for (std::size_t line = 1; line <= std::min(file.line_count(), max_header_lines); ++line) {
    const auto numbers = only_numbers(file.line(line));
    if (numbers && numbers->size() > 1) return line;
  }
  return file.line_count() + 1;
}

std::size_t point_count(const TextFile& file, std::size_t line, double stated) {
  if (stated < 1 || stated > max_host_points || stated != std::floor(stated)) {
    file.fail(line, fmt::format("the number of points must be a whole number from 1 to {}, not {}",
                                max_host_points, stated));
  }
  return static_cast<std::size_t>(stated);
}

std::vector<std::size_t> rows_after(const TextFile& file, std::size_t line, std::size_t count) {
  std::vector<std::size_t> rows;
  while (rows.size() < count) {
    line = file.next_filled_line(line + 1);
    if (line > file.line_count()) {
      file.fail(
          file.line_count(),
          fmt::format("the file is truncated: it ends before the last of its {} points", count));
    }
    rows.push_back(line);
  }
  return rows;
}

void check_width(const TextFile& file, std::size_t line, std::size_t found, std::size_t expected) {
  if (found > max_columns) {
    file.fail(line, fmt::format("there are more than the limit of {} columns", max_columns));
  }
  if (found == expected) return;
  file.fail(line, fmt::format("the row is {}: expected {} columns, found {}",
                              found < expected ? "truncated" : "too long", expected, found));
}

void keep_sound_rows(const TextFile& file, const std::vector<std::size_t>& lines,
                     HostArrays& host) {
  if (const auto flaw = keep_sound_rows(host)) file.fail(lines.at(flaw->point), flaw->cause);
}

double unscaled(double value, Scale scale) {
  if (scale == Scale::linear) return value;
  return scale == Scale::ln ? std::exp(value) : std::pow(10.0, value);
}

std::vector<double> metals(const std::vector<double>& x, const std::vector<double>& y) {
  std::vector<double> z;
  for (std::size_t k = 0; k < std::min(x.size(), y.size()); ++k) {
    const double rest = 1 - x[k] - y[k];
    z.push_back(rest < 1e-12 && rest > -round_off::fraction ? 0 : rest);
  }
  return z;
}

double spin_of(const HostArrays& host, const std::vector<double>& angular_velocity) {
  if (angular_velocity.empty()) return 0;
  const double omega =
      host.radius.front() > host.radius.back() ? angular_velocity.front() : angular_velocity.back();
  return omega * omega * std::pow(host.photosphere_radius, 3) /
         (constants::gravitation * host.total_mass);
}

void derive_totals(const TextFile& file, std::size_t line, double teff, HostArrays& host) {
  const std::size_t top = host.radius.front() > host.radius.back() ? 0 : host.radius.size() - 1;
  refuse_swapped_columns(host);
  double& radius = host.photosphere_radius;
  double& luminosity = host.surface_luminosity;
  if (host.total_mass == 0) host.total_mass = host.mass[top];
  if (luminosity == 0 && host.luminosity.empty() && teff == 0) {
    teff = teff_under_isothermal_top(host, top);
    host.notes.teff_is_inferred = true;
  }
  if (luminosity == 0 && radius > 0) luminosity = emitted(radius, teff);
  if (luminosity == 0 && !host.luminosity.empty()) luminosity = host.luminosity[top];
  if (luminosity == 0 && teff > 0) {
    // The photosphere is where the temperature passes Teff.
    std::size_t k = top;
    for (std::size_t i = 1; i < host.radius.size() && host.temperature[k] < teff; ++i) {
      k = top == 0 ? i : top - i;
    }
    luminosity = emitted(host.radius[k], teff);
  }
  if (luminosity <= 0) {
    file.fail(line, "a positive luminosity is needed, from a column or the header, or else Teff");
  }
  if (radius == 0) {
    radius = teff > 0 ? std::sqrt(luminosity / emitted(1, teff)) : photosphere_in(file, line, host);
  }
  const double implied = effective_temperature(luminosity, radius);
  if (teff > 0 && std::abs(teff / implied - 1) >= 0.01) {
    file.fail(line,
              fmt::format("Teff is ambiguous: it is stated as {:g} K, but L and R give {:.0f} K",
                          teff, implied));
  }
}

}  // namespace twocol
