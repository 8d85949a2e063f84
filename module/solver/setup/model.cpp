#include "solver/setup/model.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "numerics/monotone_cubic.hpp"
#include "physics/gas_with_radiation.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"
#include "solver/setup/base_choice.hpp"
#include "solver/setup/circulation.hpp"
#include "solver/setup/regrid.hpp"
#include "solver/setup/relaxation_plan.hpp"
#include "solver/setup/star.hpp"
#include "solver/setup/static_envelope.hpp"

namespace twocol {
namespace {

Model model_from(const Parameters& parameters, const Microphysics& microphysics,
                 const StaticEnvelope& envelope, int points) {
  Model model{{coefficients_for(parameters), microphysics, composition_of(parameters)}, {}};
  Coefficients& constants = model.problem.constants;
  constants.outer_pressure = RelaxationPlan(parameters).solves_for_scales
                                 ? outer_pressure(parameters, microphysics)
                                 : envelope.outer_pressure;
  model.state = regrid(model.problem, state_from_layers(envelope.layers), points);
  constants.base.radius = model.state[0][unknown::radius];
  constants.base.mass_above = model.state[0][unknown::mass_above];
  return model;
}

/// The host's points between the base and the photosphere.
std::vector<Layer> host_layers(const Parameters& parameters, const Microphysics& microphysics,
                               const HostStructure& host) {
  const Problem matter{{}, microphysics, composition_of(parameters)};
  const auto smoothing = [&](std::size_t cell) {
    cell = std::min(cell, host.cell_density.size() - 1);
    return host_conditions(matter, host, cell).density / host.cell_density[cell];
  };
  std::vector<Layer> layers;
  for (std::size_t i = 0; i < host.radius.size(); ++i) {
    const double density = host.density[i] * std::sqrt(smoothing(i) * smoothing(i > 0 ? i - 1 : 0));
    const Layer layer{host.radius[i], host.mass_above[i], density, host.temperature[i],
                      parameters.luminosity};
    if (layer.radius >= (1 - 1e-7) * host.photosphere_radius) break;
    if (!layers.empty() || height_above_base(parameters, layer) >= 0) layers.push_back(layer);
  }
  if (layers.size() < 10) {
    throw InputError(
        fmt::format("the model has only {} points between the base (r > {:g} R, T < {:g} K) and "
                    "the photosphere",
                    layers.size(), parameters.base_fraction, parameters.base_temperature));
  }
  return layers;
}

/// Of gas and radiation, in erg, and its derivative by ln T.
std::pair<double, double> internal_energy(const Gas& gas, const std::vector<Conditions>& cells,
                                          const std::vector<double>& masses) {
  std::vector<GasState> states(cells.size());
  gas.evaluate(cells, states);
  double energy = 0;
  double slope = 0;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const double radiation = radiation_density(cells[k].temperature) / cells[k].density;
    energy += masses[k] * (states[k].energy.value + radiation);
    slope += masses[k] * (states[k].energy.d_ln_temperature + 4 * radiation);
  }
  return {energy, slope};
}

double host_energy_above(const Problem& problem, const HostStructure& host, double radius) {
  std::vector<Conditions> cells;
  std::vector<double> masses;
  for (std::size_t k = 0; k < host.cell_density.size(); ++k) {
    if (host.radius[k + 1] <= radius * (1 + 1e-12)) continue;
    cells.push_back(host_conditions(problem, host, k));
    masses.push_back(host.mass_above[k] - host.mass_above[k + 1]);
  }
  return internal_energy(*problem.microphysics.gas, cells, masses).first;
}

/// Scales all temperatures by one factor, to give the envelope this internal energy.
void restore_energy(Model& model, double energy) {
  std::vector<Conditions> cells(model.points());
  std::vector<double> masses(model.points());
  for (int iteration = 0; iteration < 4; ++iteration) {
    for (int i = 0; i < model.points(); ++i) {
      cells[i] = model.problem.conditions_of(model.state, i, up);
      masses[i] = cell_mass(model.problem.constants, model.state, i);
    }
    const auto [held, slope] = internal_energy(*model.problem.microphysics.gas, cells, masses);
    const double factor = std::exp((energy - held) / slope);
    for (Block& zone : model.state) {
      for (const Column c : {up, down}) {
        zone[unknown::temperature + c] *= factor;
        zone[unknown::radiation + c] = radiation_density(zone[unknown::temperature + c]);
      }
    }
  }
}

}  // namespace

double Model::teff() const {
  return effective_temperature(problem.constants.base.luminosity,
                               photosphere_radius(problem, state));
}

Conditions host_conditions(const Problem& problem, const HostStructure& host, std::size_t cell) {
  Conditions given =
      conditions(host.cell_density[cell], host.cell_temperature[cell], problem.composition);
  const auto& layers = problem.microphysics.layers;
  if (!layers) return given;
  Conditions smoothed = given;
  given.composition = layers->mean(host.mass_above[cell + 1], host.mass_above[cell]);
  smoothed.composition = layers->around(host.mass_above[cell + 1], host.mass_above[cell]);
  if (given.composition == smoothed.composition) return given;
  const Gas& gas = *problem.microphysics.gas;
  const double factor = gas.at(given).pressure.value / gas.at(smoothed).pressure.value;
  return conditions(factor * given.density, given.temperature, smoothed.composition);
}

Model static_model(const Parameters& parameters, const Microphysics& microphysics, int points,
                   double mixing_length) {
  return model_from(parameters, microphysics,
                    static_envelope(parameters, microphysics, mixing_length), points);
}

Model convective_model(const Parameters& parameters, const Microphysics& microphysics, int points,
                       double mixing_length) {
  Model model = static_model(parameters, microphysics, points, mixing_length);
  add_circulation(model);
  return model;
}

Model first_model(const Parameters& parameters, const Microphysics& microphysics) {
  if (!RelaxationPlan(parameters).starts_convective)
    return static_model(parameters, microphysics, parameters.points, 0);
  const BaseChoice base = base_choices(parameters, microphysics).front();
  return convective_model(base.star, microphysics, parameters.points, base.mixing_length());
}

Model host_model(const Parameters& parameters, const Microphysics& microphysics,
                 const HostStructure& host, int points) {
  StaticEnvelope envelope = static_atmosphere(parameters, microphysics);
  const std::vector<Layer> layers = host_layers(parameters, microphysics, host);
  envelope.layers.insert(envelope.layers.begin(), layers.begin(), layers.end());
  Model model = model_from(parameters, microphysics, envelope, points);

  // Interpolation loses a little mass and energy.
  Coefficients& constants = model.problem.constants;
  const double mass = layers.front().mass_above;
  const double factor = mass / constants.base.mass_above;
  if (factor < 0.8 || factor > 1.25) {
    throw InputError(fmt::format(
        "the model's masses and densities disagree: above r = {:.4g} cm the masses leave {:.4g} g, "
        "but the densities hold {:.4g} g",
        constants.base.radius, mass, constants.base.mass_above));
  }
  for (Block& zone : model.state) {
    for (const Column c : {up, down}) zone[unknown::density + c] *= factor;
  }
  integrate_mass(constants, model.state);
  constants.base.mass_above = mass;
  restore_energy(model, host_energy_above(model.problem, host, constants.base.radius));

  const MonotoneCubic velocity(host.radius, host.velocity);
  for (Block& zone : model.state) {
    for (const Column c : {up, down}) zone[unknown::velocity + c] = velocity(zone[unknown::radius]);
  }
  return model;
}

int lagrangian_faces(const State& state, double temperature) {
  int face = 0;
  while (face + 2 < static_cast<int>(state.size()) &&
         state[face + 1][unknown::temperature] > temperature) {
    ++face;
  }
  return face;
}

Problem moving_problem(const Parameters& parameters, const Model& model) {
  Problem problem = model.problem;
  problem.constants.grid.lagrangian_faces =
      lagrangian_faces(model.state, parameters.grid_lagrangian_temperature);
  return problem;
}

}  // namespace twocol
