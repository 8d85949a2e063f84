#include "io/models/host_arrays.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numerics/error.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

constexpr std::size_t fewest_points = 10;
constexpr double mass_resolution = 1e-6;  // hosts may sum cell masses in single precision
constexpr double atmosphere_mass = 1e-3;  // some count the total only up to the photosphere

void check_positive(const char* name, double value) {
  if (!std::isfinite(value) || value <= 0) {
    throw InputError(fmt::format("the {} must be positive and finite, not {}", name, value));
  }
}

enum class Range { positive, not_negative, fraction, finite };

void check_array(const char* name, const std::vector<double>& values, Range range) {
  const std::size_t length = values.size();
  for (std::size_t k = 0; k < length; ++k) {
    const double value = values[k];
    const bool allowed = range == Range::finite || (value == 0 && range != Range::positive) ||
                         (value > 0 && (value <= 1 || range != Range::fraction));
    if (std::isfinite(value) && allowed) continue;
    const char* demand = range == Range::finite     ? "finite"
                         : range == Range::fraction ? "between 0 and 1"
                                                    : "positive and finite";
    throw InputError(fmt::format("{} must be {}, but is {} at point {} of {}", name, demand, value,
                                 k + 1, length));
  }
}

void check_values(const HostArrays& host) {
  check_positive("total mass", host.total_mass);
  check_positive("surface luminosity", host.surface_luminosity);
  check_positive("photosphere radius", host.photosphere_radius);
  if (!std::isfinite(host.notes.spin)) {
    throw InputError("the surface's rotation is missing or not a finite number");
  }
  if (const auto fault = length_fault(host)) throw InputError(*fault);
  check_array("radius", host.radius, Range::not_negative);
  check_array("mass", host.mass, Range::not_negative);
  check_array("density", host.density, Range::positive);
  check_array("temperature", host.temperature, Range::positive);
  check_array("velocity", host.velocity, Range::finite);
  check_array("luminosity", host.luminosity, Range::finite);
}

// Catches arrays that stop short of the surface, and arrays in other units than the totals.
void check_extent(const HostStructure& host) {
  if (host.radius.size() < fewest_points) {
    throw InputError(fmt::format("a structure needs at least {} distinct radii, not {}",
                                 fewest_points, host.radius.size()));
  }
  if (host.photosphere_radius <= host.radius.front() ||
      host.radius.back() < 0.9 * host.photosphere_radius) {
    throw InputError(
        fmt::format("radius runs from {:g} to {:g} cm, which misses the photosphere at {:g} cm",
                    host.radius.front(), host.radius.back(), host.photosphere_radius));
  }
  if (host.mass.back() < 0.9 * host.total_mass) {
    throw InputError(fmt::format("the enclosed mass ends at {:g} g, far below the total of {:g} g",
                                 host.mass.back(), host.total_mass));
  }
}

bool runs_inward(const HostArrays& given) {
  return !given.radius.empty() && given.radius.front() > given.radius.back();
}

/// Returns the host's point for each face.
std::vector<std::size_t> take_faces(const HostArrays& given, HostStructure& host) {
  const std::size_t points = given.radius.size();
  std::vector<std::size_t> sources;
  host.order.face.resize(points);
  double radius_below = 0;
  double mass_below = 0;
  for (std::size_t i = 0; i < points; ++i) {
    const std::size_t k = runs_inward(given) ? points - 1 - i : i;
    const auto fault = [&](const char* what) {
      return InputError(fmt::format("{} at point {} of {}", what, k + 1, points));
    };
    if (given.radius[k] < radius_below * (1 - round_off::radius)) {
      throw fault("radius is not monotonic");
    }
    if (given.mass[k] < mass_below * (1 - round_off::mass)) {
      throw fault("the enclosed mass falls outward");
    }
    if (given.mass[k] > host.total_mass * (1 + atmosphere_mass)) {
      throw fault("the enclosed mass exceeds the total mass");
    }
    if (given.radius[k] > radius_below) {
      radius_below = given.radius[k];
      mass_below = std::clamp(given.mass[k], mass_below, host.total_mass);
      sources.push_back(k);
      host.radius.push_back(radius_below);
      host.mass.push_back(mass_below);
      host.velocity.push_back(given.velocity.empty() ? 0 : given.velocity[k]);
      host.luminosity.push_back(given.luminosity.empty() ? given.surface_luminosity
                                                         : given.luminosity[k]);
    }
    host.order.face[k] = static_cast<int>(sources.size()) - 1;
  }
  return sources;
}

/// An impossible value stays as it is, so that a check finds it.
double mean_fraction(double one, double other) {
  if (!is_fraction(one)) return one;
  return is_fraction(other) ? (one + other) / 2 : other;
}

void take_point_values(const HostArrays& given, const std::vector<std::size_t>& sources,
                       HostStructure& host) {
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const std::size_t k = sources[i];
    host.density.push_back(given.density[k]);
    host.temperature.push_back(given.temperature[k]);
    if (i == 0) continue;
    const std::size_t below = sources[i - 1];
    host.cell_density.push_back(std::sqrt(given.density[k] * given.density[below]));
    host.cell_temperature.push_back(std::sqrt(given.temperature[k] * given.temperature[below]));
    if (!given.x.empty()) host.cell_x.push_back(mean_fraction(given.x[k], given.x[below]));
    if (!given.z.empty()) host.cell_z.push_back(mean_fraction(given.z[k], given.z[below]));
  }
}

/// Logarithms are linear in radius between the middles of the cells.
std::vector<double> on_faces(const std::vector<double>& radius, const std::vector<double>& cells) {
  std::vector<double> faces(radius.size());
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const std::size_t j = std::clamp<std::size_t>(i, 1, cells.size() - 1);
    const double fraction =
        (2 * radius[i] - radius[j - 1] - radius[j]) / (radius[j + 1] - radius[j - 1]);
    faces[i] = cells[j - 1] * std::pow(cells[j] / cells[j - 1], fraction);
  }
  return faces;
}

void take_cell_values(const HostArrays& given, const std::vector<std::size_t>& sources,
                      HostStructure& host) {
  // The cell just inside point k has number k, unless the innermost is absent and comes first.
  const std::size_t shift =
      given.density.size() < given.radius.size() && !runs_inward(given) ? 1 : 0;
  for (std::size_t i = 1; i < sources.size(); ++i) {
    const std::size_t k = sources[i] - shift;
    host.cell_density.push_back(given.density[k]);
    host.cell_temperature.push_back(given.temperature[k]);
    if (!given.x.empty()) host.cell_x.push_back(given.x[k]);
    if (!given.z.empty()) host.cell_z.push_back(given.z[k]);
  }
  for (std::size_t k = 0; k < given.density.size(); ++k) {
    host.order.cell.push_back(std::max(host.order.face[k + shift] - 1, -1));
  }
  host.density = on_faces(host.radius, host.cell_density);
  host.temperature = on_faces(host.radius, host.cell_temperature);
}

/// The least difference of enclosed masses that means something, in g. Masses that fall outward
/// show their own noise.
double resolved_mass(const HostArrays& given) {
  const double usual = mass_resolution * given.total_mass;
  double fall = 0;
  for (std::size_t k = 1; k < given.mass.size(); ++k) {
    const double step = given.mass[k] - given.mass[k - 1];
    fall = std::max(fall, runs_inward(given) ? step : -step);
  }
  return fall > usual ? 10 * fall : usual;
}

/// Where a cell is too light for the enclosed masses to resolve it, its density gives its mass.
void sum_mass_above(HostStructure& host, double resolution) {
  host.mass_above.assign(host.mass.size(), host.total_mass - host.mass.back());
  for (std::size_t k = host.cell_density.size(); k-- > 0;) {
    const double stated = host.mass[k + 1] - host.mass[k];
    const double held = host.cell_density[k] * shell_volume(host.radius[k], host.radius[k + 1]);
    const bool resolved = stated > resolution || std::abs(stated - held) < held / 4;
    host.mass_above[k] = host.mass_above[k + 1] + (resolved ? stated : held);
    host.mass_above[k] = std::max(host.mass_above[k], host.mass_above[k + 1] * (1 + 1e-12));
  }
}

}  // namespace

void refuse_swapped_columns(const HostArrays& given) {
  if (given.density.empty() || given.temperature.empty()) return;
  const double coolest = std::ranges::min(given.temperature);
  const double thinnest = std::ranges::min(given.density);
  if (coolest > 0 && coolest < 10 && thinnest > 100) {
    throw InputError(fmt::format(
        "density and temperature seem to be swapped: the least values are {:g} g/cm^3 and {:g} K",
        thinnest, coolest));
  }
}

std::optional<std::string> length_fault(const HostArrays& given) {
  const std::size_t points = given.radius.size();
  const std::size_t cells =
      given.in_cells && points > 1 && given.density.size() + 1 == points ? points - 1 : points;
  const auto unless_empty = [](const std::vector<double>& values, std::size_t length) {
    return values.empty() ? 0 : length;
  };
  for (const auto& [name, values, length] :
       {std::tuple{"mass", &given.mass, points},
        {"density", &given.density, cells},
        {"temperature", &given.temperature, cells},
        {"velocity", &given.velocity, unless_empty(given.velocity, points)},
        {"luminosity", &given.luminosity, unless_empty(given.luminosity, points)},
        {"x", &given.x, unless_empty(given.x, cells)},
        {"z", &given.z, unless_empty(given.z, cells)}}) {
    if (values->size() != length) {
      return fmt::format("{} has {} points, but should have {}", name, values->size(), length);
    }
  }
  return std::nullopt;
}

void drop_round_off(HostArrays& host) {
  for (const auto& [values, tolerance] :
       {std::pair{&host.radius, round_off::radius}, {&host.mass, round_off::mass}}) {
    double largest = 0;
    for (const double value : *values) largest = std::fmax(largest, value);
    for (double& value : *values) {
      if (value < 0 && value > -tolerance * largest) value = 0;
    }
  }
  for (auto* fractions : {&host.x, &host.z}) {
    for (double& value : *fractions) {
      const double possible = std::clamp(value, 0.0, 1.0);
      if (std::abs(value - possible) < round_off::fraction) value = possible;
    }
  }
}

HostStructure host_structure(HostArrays given) {
  drop_round_off(given);
  check_values(given);
  refuse_swapped_columns(given);
  HostStructure host;
  host.total_mass = given.total_mass;
  host.surface_luminosity = given.surface_luminosity;
  host.photosphere_radius = given.photosphere_radius;
  host.notes = given.notes;
  const std::vector<std::size_t> sources = take_faces(given, host);
  check_extent(host);
  if (given.in_cells) {
    take_cell_values(given, sources, host);
  } else {
    take_point_values(given, sources, host);
  }
  sum_mass_above(host, resolved_mass(given));
  return host;
}

HostStructure checked_host_structure(HostArrays given) {
  drop_round_off(given);
  check_array("x", given.x, Range::fraction);
  check_array("z", given.z, Range::fraction);
  return host_structure(std::move(given));
}

}  // namespace twocol
