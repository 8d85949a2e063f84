#include "io/models/fgong_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

#include "io/models/fgong_places.hpp"
#include "io/text/replace_file.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {
namespace {

/// As Fortran's (1P, 5(1X, E26.18E3)).
void append_fields(std::string& text, std::span<const double> values) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    std::string field = fmt::format("{:.18E}", values[k]);
    if (field.size() - field.find('E') < 5) field.insert(field.size() - 2, "0");
    text += fmt::format("{:>27}{}", field, k % 5 == 4 ? "\n" : "");
  }
}

std::array<double, fgong::global::count> globals_of(const PointModel& star) {
  using namespace fgong::global;  // NOLINT(google-build-using-namespace)
  const StarPoint& centre = star.points.front();
  const StarPoint& near = *std::ranges::find_if(star.points, [&](const StarPoint& point) {
    return point.pressure < 0.999 * centre.pressure;
  });
  std::array<double, count> values{star.mass, star.radius, star.luminosity, star.points.back().z,
                                   star.points.back().x};
  values[pressure_bend] = -4 * constants::pi / 3 * constants::gravitation *
                          std::pow(centre.density * star.radius, 2) / centre.pressure;
  values[density_bend] =
      2 * (near.density / centre.density - 1) * std::pow(star.radius / near.radius, 2);
  values[teff] = effective_temperature(star.luminosity, star.radius);
  values[gravitation] = constants::gravitation;
  return values;
}

std::array<double, fgong::variable::count> variables_of(const StarPoint& point,
                                                        const PointModel& star) {
  using namespace fgong::variable;  // NOLINT(google-build-using-namespace)
  std::array<double, count> values{
      point.radius,      std::log(std::max(point.mass / star.mass, 1e-300)),
      point.temperature, point.pressure,
      point.density,     point.x,
      point.luminosity,  point.opacity,
      point.burning,     point.gamma1,
      point.nabla_ad,    point.expansion};
  values[heat_capacity] =
      point.pressure * point.expansion / (point.density * point.temperature * point.nabla_ad);
  values[stratification] = point.radius > 0 ? point.radius * point.buoyancy / point.gravity() : 0;
  values[z] = point.z;
  values[depth] = star.radius - point.radius;
  return values;
}

}  // namespace

void write_fgong(const std::filesystem::path& path, const PointModel& star) {
  std::string text = fmt::format(
      "FGONG file\nAn interior under the two-column envelope of twocol\nThe pressure includes the "
      "turbulent one\nValues that are not known are 0\n{:10}{:10}{:10}{:10}\n",
      star.points.size(), int{fgong::global::count}, int{fgong::variable::count}, 1300);
  append_fields(text, globals_of(star));
  for (auto point = star.points.rbegin(); point != star.points.rend(); ++point) {
    append_fields(text, variables_of(*point, star));
  }
  replace_file(path, text);
}

}  // namespace twocol
