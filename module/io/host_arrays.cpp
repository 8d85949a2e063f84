#include "io/host_arrays.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "numerics/error.hpp"

namespace twocol {
namespace {

constexpr std::size_t fewest_points = 10;
constexpr double mass_rounding = 1e-6;    // hosts may sum cell masses in single precision
constexpr double atmosphere_mass = 1e-3;  // some count the total only up to the photosphere

void check_positive(const char* name, double value) {
  if (!std::isfinite(value) || value <= 0) {
    throw InputError(fmt::format("the {} must be positive and finite, not {}", name, value));
  }
}

enum class Zero { allowed, refused };

void check_array(const char* name, const std::vector<double>& values, std::size_t points,
                 Zero zero) {
  if (values.size() != points) {
    throw InputError(
        fmt::format("{} has {} points, but radius has {}", name, values.size(), points));
  }
  for (std::size_t k = 0; k < points; ++k) {
    const double value = values[k];
    if (!std::isfinite(value) || value < 0 || (value == 0 && zero == Zero::refused)) {
      throw InputError(fmt::format("{} must be positive and finite, but is {} at point {} of {}",
                                   name, value, k + 1, points));
    }
  }
}

void check_values(const HostStructure& host) {
  check_positive("total mass", host.total_mass);
  check_positive("surface luminosity", host.surface_luminosity);
  check_positive("photosphere radius", host.photosphere_radius);
  const std::size_t points = host.radius.size();
  check_array("radius", host.radius, points, Zero::allowed);
  check_array("mass", host.mass, points, Zero::allowed);
  check_array("density", host.density, points, Zero::refused);
  check_array("temperature", host.temperature, points, Zero::refused);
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

}  // namespace

HostStructure checked_host_structure(const HostStructure& given) {
  check_values(given);
  HostStructure host;
  host.total_mass = given.total_mass;
  host.surface_luminosity = given.surface_luminosity;
  host.photosphere_radius = given.photosphere_radius;

  const std::size_t points = given.radius.size();
  const bool inward = points > 0 && given.radius.front() > given.radius.back();
  double radius_below = 0;
  double mass_below = 0;
  for (std::size_t i = 0; i < points; ++i) {
    const std::size_t k = inward ? points - 1 - i : i;
    const auto fault = [&](const char* what) {
      return InputError(fmt::format("{} at point {} of {}", what, k + 1, points));
    };
    if (given.radius[k] < radius_below) throw fault("radius is not monotonic");
    if (given.mass[k] < mass_below * (1 - mass_rounding)) {
      throw fault("the enclosed mass falls outward");
    }
    if (given.mass[k] > host.total_mass * (1 + atmosphere_mass)) {
      throw fault("the enclosed mass exceeds the total mass");
    }
    if (given.radius[k] == radius_below) continue;

    radius_below = given.radius[k];
    mass_below = std::clamp(given.mass[k], mass_below, host.total_mass);
    host.radius.push_back(radius_below);
    host.mass.push_back(mass_below);
    host.density.push_back(given.density[k]);
    host.temperature.push_back(given.temperature[k]);
  }
  check_extent(host);
  return host;
}

}  // namespace twocol
