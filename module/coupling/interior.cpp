#include "coupling/interior.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "numerics/error.hpp"
#include "physics/gas_with_radiation.hpp"

namespace twocol {
namespace {

constexpr double widest_hole = 0.2;     // of the radius; radial modes hardly reach so deep
constexpr double lightest_core = 0.01;  // of the mass; one that lacks less is given a centre
constexpr double gas_error = 0.04;      // by which two equations of state may differ in Gamma1

void fill_in(double& value, double otherwise) {
  if (std::isnan(value)) value = otherwise;
}

void add_matter(std::vector<StarPoint>& points, const Problem& matter) {
  std::vector<Conditions> cells;
  for (StarPoint& point : points) {
    fill_in(point.z, matter.composition.z);
    fill_in(point.x, std::min(matter.composition.x, 1 - point.z));
    cells.push_back(conditions(point.density, point.temperature, {point.x, point.z}));
  }
  std::vector<GasState> gases(cells.size());
  std::vector<OpacityState> opacities(cells.size());
  matter.microphysics.gas->evaluate(cells, gases);
  matter.microphysics.opacity->evaluate(cells, opacities);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const GasWithRadiation gas = with_radiation(gases[i], cells[i]);
    const Response& opacity = opacities[i].rosseland;
    StarPoint& point = points[i];
    fill_in(point.pressure, gas.pressure);
    fill_in(point.gamma1, gas.gamma1);
    fill_in(point.nabla_ad, gas.nabla_ad);
    fill_in(point.expansion, gas.expansion);
    fill_in(point.opacity, opacity.value);
    fill_in(point.opacity_by_temperature, opacity.d_ln_temperature / opacity.value);
    fill_in(point.opacity_by_density, opacity.d_ln_density / opacity.value);
  }
}

/// Against another gas's Gamma1, a convection zone would seem stable in places. It lies on an
/// adiabat, so it tells its own.
void find_buoyancy(std::vector<StarPoint>& points, std::size_t i) {
  StarPoint& point = points[i];
  const double stiffness = 1 / slope_by_pressure(points, i, &StarPoint::density);
  const bool convects = point.luminosity > point.conductance() * point.nabla_ad &&
                        std::abs(stiffness / point.gamma1 - 1) < gas_error;
  if (convects) point.gamma1 = stiffness;
  point.buoyancy = convects ? 0 : buoyancy_at(points, i);
}

}  // namespace

PointModel points_of(const HostStructure& host) {
  PointModel star{host.total_mass, host.photosphere_radius, host.surface_luminosity};
  for (std::size_t i = 0; i < host.radius.size(); ++i) {
    const auto on_face = [&](const std::vector<double>& cells) {
      if (cells.empty()) return double{NAN};
      return (cells[std::max<std::size_t>(i, 1) - 1] + cells[std::min(i, cells.size() - 1)]) / 2;
    };
    star.points.push_back({.radius = host.radius[i],
                           .mass = host.mass[i],
                           .density = host.density[i],
                           .temperature = host.temperature[i],
                           .luminosity = host.luminosity[i],
                           .x = on_face(host.cell_x),
                           .z = on_face(host.cell_z)});
  }
  return star;
}

void check_interior(const PointModel& star) {
  const std::vector<StarPoint>& points = star.points;
  if (points.size() < 10) throw InputError("an interior needs at least 10 points");
  if (!(star.mass > 0 && star.luminosity > 0 && std::isfinite(star.mass + star.luminosity))) {
    throw InputError("the interior's total mass and luminosity must be positive and finite");
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const StarPoint& point = points[i];
    const auto demand = [&](bool holds, std::string_view fault) {
      if (holds) return;
      throw InputError(fmt::format("the interior's {} at r = {:.6g} cm", fault, point.radius));
    };
    const StarPoint below = i > 0 ? points[i - 1] : StarPoint{};
    demand(point.radius >= below.radius * (1 - round_off::radius) && std::isfinite(point.radius),
           "radius does not rise outward");
    demand(point.mass >= below.mass * (1 - round_off::mass) && point.mass < 1.001 * star.mass &&
               (point.mass > 0 || point.radius == 0),
           "mass does not rise outward to the total");
    for (const auto& [name, value] :
         {std::pair{"density", point.density}, {"temperature", point.temperature}}) {
      demand(value > 0 && std::isfinite(value), fmt::format("{} is not a positive number", name));
    }
    for (const auto& [name, value] : {std::pair{"pressure", point.pressure},
                                      {"Gamma1", point.gamma1},
                                      {"opacity", point.opacity}}) {
      demand(!(value <= 0 || std::isinf(value)), fmt::format("{} is not a positive number", name));
    }
    demand(!(point.x < -round_off::fraction || point.z < -round_off::fraction ||
             point.x + point.z > 1 + round_off::fraction),
           "composition is impossible");
    demand(std::isnan(point.pressure) == std::isnan(points[0].pressure), "pressure has a gap");
  }
  if (const double hole = points.front().radius / points.back().radius; hole > widest_hole) {
    throw InputError(fmt::format(
        "a whole star needs a model with its centre, but this one starts at {:.2g} of its radius",
        hole));
  }
}

PointModel completed(PointModel star, const Problem& matter) {
  std::vector<StarPoint>& points = star.points;
  if (points.front().mass < lightest_core * star.mass) {
    if (points.front().radius > 0) points.insert(points.begin(), points.front());
    StarPoint& centre = points.front();
    centre.radius = centre.mass = centre.luminosity = centre.buoyancy = 0;
  }
  for (StarPoint& point : points) {
    point.x = std::clamp(point.x, 0.0, 1.0);
    point.z = std::clamp(point.z, 0.0, 1.0);
    fill_in(point.luminosity, star.luminosity);
  }
  const bool has_pressure = !std::isnan(points.front().pressure);
  add_matter(points, matter);
  if (!has_pressure) integrate_pressure(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    fill_in(points[i].nabla, slope_by_pressure(points, i, &StarPoint::temperature));
    if (std::isnan(points[i].buoyancy)) find_buoyancy(points, i);
  }
  return star;
}

void integrate_pressure(std::vector<StarPoint>& points) {
  for (std::size_t i = points.size() - 1; i-- > 0;) {
    const StarPoint& above = points[i + 1];
    StarPoint& here = points[i];
    const double weight =
        mean_between(here.density * here.gravity(), above.density * above.gravity());
    here.pressure = above.pressure + weight * (above.radius - here.radius);
  }
}

double slope_by_pressure(std::span<const StarPoint> points, std::size_t i, double StarPoint::*f) {
  constexpr double least_step = 1e-4;  // in ln P; a smaller one would show the rounding of a file
  const auto fall = [&](std::size_t a, std::size_t b) {
    return std::log(points[a].pressure / points[b].pressure);
  };
  std::size_t below = i;
  std::size_t above = i;
  while (below > 0 && fall(below, i) < least_step) --below;
  while (above + 1 < points.size() && fall(i, above) < least_step) ++above;
  const auto secant = [&](std::size_t a, std::size_t b) {
    return std::log(points[a].*f / points[b].*f) / fall(a, b);
  };
  if (std::min(fall(below, i), fall(i, above)) < least_step) return secant(below, above);
  return std::lerp(secant(below, i), secant(i, above), fall(below, i) / fall(below, above));
}

double buoyancy_at(std::span<const StarPoint> points, std::size_t i) {
  const StarPoint& point = points[i];
  return point.gravity() * point.gravity() * point.density / point.pressure *
         (slope_by_pressure(points, i, &StarPoint::density) - 1 / point.gamma1);
}

}  // namespace twocol
