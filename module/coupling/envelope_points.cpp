#include "coupling/envelope_points.hpp"

#include "coupling/interior.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

constexpr std::size_t inlet_cells = 3;  // in which an inflow settles

/// All but what depends on the pressure.
StarPoint mean_point(const Model& model, std::size_t i) {
  const auto& [problem, state] = model;
  const Coefficients& constants = problem.constants;
  StarPoint point{.radius = cell_radius(state, i),
                  .mass = constants.total_mass - state[i][unknown::mass_above] -
                          cell_mass(constants, state, i) / 2,
                  .density = column_mean(constants, state[i], unknown::density),
                  .temperature = column_mean(constants, state[i], unknown::temperature),
                  .luminosity = constants.base.luminosity};
  point.pressure = point.gamma1 = point.nabla_ad = point.expansion = point.opacity = 0;
  point.opacity_by_temperature = point.opacity_by_density = 0;
  for (const Column c : {up, down}) {
    const double share = constants.fraction[c];
    const Conditions cell = problem.conditions_of(state, i, c);
    const GasWithRadiation gas = with_radiation(problem.microphysics.gas->at(cell), cell);
    const Response opacity = problem.microphysics.opacity->at(cell).rosseland;
    point.pressure += share * gas.pressure;
    point.gamma1 += share * gas.gamma1;
    point.nabla_ad += share * gas.nabla_ad;
    point.expansion += share * gas.expansion;
    point.opacity += share * cell.density / point.density * opacity.value;
    point.opacity_by_temperature += share * opacity.d_ln_temperature / opacity.value;
    point.opacity_by_density += share * opacity.d_ln_density / opacity.value;
    point.x = cell.composition.x;
    point.z = cell.composition.z;
  }
  return point;
}

/// The scheme's own density at the base is only of first order. So the stratification above point
/// `first` is continued down to it.
void continue_to_base(std::vector<StarPoint>& points, std::size_t first) {
  const auto fall = [&](std::size_t i) {
    return std::log(points[i].pressure / points[i + 1].pressure);
  };
  const auto softness = [&](std::size_t i) {
    return (1 / points[i].gamma1 + 1 / points[i + 1].gamma1) / 2;
  };
  for (int round = 0; round < 3; ++round) {
    const double stability =
        std::log(points[first].density / points[first + 1].density) / fall(first) - softness(first);
    for (std::size_t i = first; i-- > 0;) {
      points[i].density = points[i + 1].density * std::exp(fall(i) * (softness(i) + stability));
    }
    integrate_pressure(points);
  }
}

}  // namespace

std::vector<StarPoint> envelope_points(const Model& model) {
  const Coefficients& constants = model.problem.constants;
  const State& state = model.state;
  std::vector<StarPoint> points;
  for (std::size_t i = 0; i < state.size(); ++i) points.push_back(mean_point(model, i));
  integrate_pressure(points);
  const double radiated_at_base = column_mean(constants, state[0], unknown::luminosity);
  continue_to_base(points,
                   radiated_at_base < 0.9 * constants.base.luminosity ? inlet_cells + 1 : 1);
  for (std::size_t i = 0; i < state.size(); ++i) {
    const double radiated = column_mean(constants, state[i], unknown::luminosity) +
                            column_mean(constants, state[i > 0 ? i - 1 : 0], unknown::luminosity);
    points[i].nabla = radiated / 2 / points[i].conductance();
    points[i].buoyancy = buoyancy_at(points, i);
  }
  return points;
}

}  // namespace twocol
