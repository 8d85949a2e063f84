#include "solver/setup/static_envelope.hpp"

#include <fmt/core.h>

#include <Eigen/Core>
#include <algorithm>

#include "numerics/error.hpp"
#include "physics/mixing_length.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "solver/setup/relaxation_plan.hpp"
#include "solver/setup/star.hpp"

namespace twocol {
namespace {

/// Functions of radius. Density is integrated itself, since gas pressure is not monotonic where
/// the hydrogen front exceeds the Eddington luminosity.
enum Variable { radius, mass_above, ln_density, ln_temperature, optical_depth, variable_count };
using Point = Eigen::Array<double, variable_count, 1>;

constexpr double step_in_logarithms = 0.02;
constexpr int most_layers = 100000;

class Integration {
 public:
  Integration(const Parameters& parameters, const Microphysics& microphysics, double mixing_length)
      : parameters_(parameters), microphysics_(microphysics), mixing_length_(mixing_length) {}

  /// The top of an atmosphere with this gas pressure, where T^4 = Teff^4 / 2 for f = 1/3.
  [[nodiscard]] Point surface(double r, double pressure) const {
    const double escape = escape_factor(coefficients_for(parameters_));
    const double radiation =
        parameters_.luminosity / (sphere_area(r) * escape * constants::light_speed);
    Point point{r, 0, std::log(1e-10), std::log(radiation / constants::radiation) / 4, 0};
    for (int k = 0; k < 20; ++k) {
      const Response gas = gas_at(point).pressure;
      const double step = std::log(pressure / gas.value) * gas.value / gas.d_ln_density;
      point[ln_density] += step;
      if (std::abs(step) < 1e-12) break;
    }
    return point;
  }

  [[nodiscard]] GasState gas_at(const Point& point) const {
    return microphysics_.gas->at(conditions_at(point));
  }

  /// Steps inward until `remaining(point)`, which starts positive, reaches zero.
  template <class Remaining>
  Point descend(Point point, std::vector<Layer>& layers, Remaining remaining) const {
    Layer layer;
    Point slope = derivative(point, layer);
    if (layers.empty()) layers.push_back(layer);
    for (bool arrived = false; !arrived;) {
      const double step =
          -step_in_logarithms / std::max({std::abs(slope[ln_density]),
                                          3 * std::abs(slope[ln_temperature]), 2 / point[radius]});
      Point next = point + step * derivative(point + step / 2 * slope, layer);
      if (!next.allFinite() || layers.size() > most_layers || next[ln_density] < -60)
        give_up(point);
      arrived = remaining(next) < 0.1 * (remaining(point) - remaining(next));
      if (arrived) {
        next = point + remaining(point) / (remaining(point) - remaining(next)) * (next - point);
      }
      if (microphysics_.layers) keep_pressure(point, next);
      point = next;
      slope = derivative(point, layer);
      layers.push_back(layer);
    }
    return point;
  }

  /// From the surface to the photosphere in a few Runge-Kutta steps, whose number is fixed so that
  /// the result is smooth. They are even in ln(tau + tau_0), by which ln(rho) rises evenly too.
  [[nodiscard]] Point cross_atmosphere(Point point) const {
    constexpr int steps = 8;
    Layer layer;
    const Point top = derivative(point, layer);
    const double depth_above =
        -top[optical_depth] / (std::abs(top[ln_density]) + 2 / point[radius]);
    const auto slope = [&](const Point& p) -> Point {
      const Point by_radius = derivative(p, layer);
      return by_radius * (p[optical_depth] + depth_above) / by_radius[optical_depth];
    };
    const double step = std::log1p(photospheric_depth / depth_above) / steps;
    for (int k = 0; k < steps; ++k) {
      const Point first = slope(point);
      const Point second = slope(point + step / 2 * first);
      const Point third = slope(point + step / 2 * second);
      point += step / 6 * (first + 2 * second + 2 * third + slope(point + step * third));
    }
    return point;
  }

  [[noreturn]] void give_up(const Point& point) const {
    throw InputError(fmt::format(
        "no static envelope exists for M = {:.4g} Msun, L = {:.4g} Lsun and Teff = {:.0f} K: near "
        "T = {:.3g} K, gravity cannot hold the gas against radiation or its own pressure",
        parameters_.mass / constants::solar_mass,
        parameters_.luminosity / constants::solar_luminosity, parameters_.teff,
        std::exp(point[ln_temperature])));
  }

 private:
  [[nodiscard]] Conditions conditions_at(const Point& point) const {
    const auto& layers = microphysics_.layers;
    const double depth = point[mass_above];
    return {std::exp(point[ln_density]), std::exp(point[ln_temperature]), point[ln_density],
            point[ln_temperature],
            layers ? layers->around(depth, depth) : composition_of(parameters_)};
  }

  /// A step knows nothing of the change of composition, which must change the density instead.
  void keep_pressure(const Point& from, Point& to) const {
    Point unmixed = to;
    unmixed[mass_above] = from[mass_above];
    to[ln_density] += std::log(gas_at(unmixed).pressure.value / gas_at(to).pressure.value);
  }

  Point derivative(const Point& point, Layer& layer) const {
    const Conditions cell = conditions_at(point);
    const GasState gas = microphysics_.gas->at(cell);
    const double opacity = microphysics_.opacity->at(cell).rosseland.value;
    const GasWithRadiation matter = with_radiation(gas, cell);
    const double r = point[radius];
    const double gravity =
        constants::gravitation * (parameters_.mass - point[mass_above]) / (r * r);
    const double weight = cell.density * gravity;

    // The radiative force per volume, if radiation carried all the luminosity.
    const double force =
        opacity * cell.density * parameters_.luminosity / (sphere_area(r) * constants::light_speed);
    const double force_per_gradient = 4 * parameters_.eddington_factor *
                                      radiation_density(cell.temperature) * weight /
                                      matter.pressure;
    const double nabla_radiative = force / force_per_gradient;
    const LocalConvection convection =
        mixing_length_convection(cell, matter, opacity, gravity, nabla_radiative, mixing_length_);
    const double radiative_share = convection.nabla / nabla_radiative;

    const double temperature_slope = -convection.nabla * weight / matter.pressure;
    const double density_slope =
        (radiative_share * force - weight - gas.pressure.d_ln_temperature * temperature_slope) /
        gas.pressure.d_ln_density;
    layer = {r,
             point[mass_above],
             cell.density,
             cell.temperature,
             radiative_share * parameters_.luminosity,
             convection.speed,
             matter.pressure,
             matter.heat_capacity,
             convection.nabla - matter.nabla_ad};
    return {1, -sphere_area(r) * cell.density, density_slope, temperature_slope,
            -opacity * cell.density};
  }

  const Parameters& parameters_;
  const Microphysics& microphysics_;
  double mixing_length_;
};

/// Finds the outer radius and pressure that put the photosphere where Teff wants it, and returns
/// the photosphere. `cross` integrates from the surface to there.
template <class Cross>
Point fit_atmosphere(const Integration& integration, const Parameters& parameters, double tolerance,
                     double& outer_pressure, Cross cross) {
  const Star star(parameters);
  double outer_radius = star.radius;
  outer_pressure = 1e-2 * star.gravity;
  Point point;
  for (int attempt = 0; attempt < 200; ++attempt) {
    point = cross(integration.surface(outer_radius, outer_pressure));
    if (!point.allFinite()) break;
    const double pressure =
        parameters.outer_pressure_fraction * integration.gas_at(point).pressure.value;
    const double shift = star.radius - point[radius];
    if (std::abs(shift) < tolerance * star.scale_height &&
        std::abs(pressure / outer_pressure - 1) < tolerance) {
      return point;
    }
    outer_radius += shift;
    outer_pressure = pressure;
  }
  integration.give_up(point);
}

/// The same with all its layers, which run inward.
Point fit_atmosphere(const Parameters& parameters, const Microphysics& microphysics,
                     StaticEnvelope& envelope) {
  const Integration integration(parameters, microphysics, 0);
  return fit_atmosphere(integration, parameters, 1e-6, envelope.outer_pressure,
                        [&](const Point& surface) {
                          envelope.layers.clear();
                          return integration.descend(surface, envelope.layers, [&](const Point& p) {
                            if (p[radius] < surface[radius] / 2) integration.give_up(p);
                            return photospheric_depth - p[optical_depth];
                          });
                        });
}

}  // namespace

double height_above_base(const Parameters& parameters, const Layer& layer) {
  return std::min({layer.radius / Star(parameters).radius - parameters.base_fraction,
                   std::log(parameters.base_temperature / layer.temperature),
                   1 - least_core_fraction - layer.mass_above / parameters.mass});
}

StaticEnvelope static_atmosphere(const Parameters& parameters, const Microphysics& microphysics) {
  StaticEnvelope atmosphere;
  fit_atmosphere(parameters, microphysics, atmosphere);
  std::reverse(atmosphere.layers.begin(), atmosphere.layers.end());
  return atmosphere;
}

double outer_pressure(const Parameters& parameters, const Microphysics& microphysics) {
  if (RelaxationPlan(parameters).solves_for_scales) {
    try {
      const Integration integration(parameters, microphysics, 0);
      double pressure = 0;
      fit_atmosphere(integration, parameters, 1e-8, pressure,
                     [&](const Point& surface) { return integration.cross_atmosphere(surface); });
      return pressure;
    } catch (const InputError&) {       // NOLINT(bugprone-empty-catch): it may need short steps
    } catch (const OutOfRangeError&) {  // NOLINT(bugprone-empty-catch)
    }
  }
  return static_atmosphere(parameters, microphysics).outer_pressure;
}

StaticEnvelope static_envelope(const Parameters& parameters, const Microphysics& microphysics,
                               double mixing_length) {
  StaticEnvelope envelope;
  const Point photosphere = fit_atmosphere(parameters, microphysics, envelope);
  const auto remaining = [&](const Point& p) {
    return height_above_base(parameters, {.radius = p[radius],
                                          .mass_above = p[mass_above],
                                          .temperature = std::exp(p[ln_temperature])});
  };
  if (remaining(photosphere) <= 0) {
    throw InputError(
        fmt::format("base_temperature = {:g} K leaves no envelope under a star of {:g} K",
                    parameters.base_temperature, parameters.teff));
  }
  Integration(parameters, microphysics, mixing_length)
      .descend(photosphere, envelope.layers, remaining);
  std::reverse(envelope.layers.begin(), envelope.layers.end());
  return envelope;
}

State state_from_layers(const std::vector<Layer>& layers) {
  State state(layers.size());
  for (std::size_t i = 0; i < layers.size(); ++i) {
    const Layer& face = layers[i];
    const Layer& below = layers[i == 0 ? 0 : i - 1];
    const double temperature = std::sqrt(face.temperature * below.temperature);
    state[i][unknown::radius] = face.radius;
    state[i][unknown::mass_above] = face.mass_above;
    for (const Column c : {up, down}) {
      state[i][unknown::density + c] = std::sqrt(face.density * below.density);
      state[i][unknown::temperature + c] = temperature;
      state[i][unknown::radiation + c] = radiation_density(temperature);
      state[i][unknown::luminosity + c] = face.luminosity;
    }
  }
  return state;
}

}  // namespace twocol
