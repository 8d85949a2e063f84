#include "solver/model.hpp"

#include <fmt/core.h>

#include "numerics/error.hpp"
#include "scheme/shells.hpp"
#include "solver/regrid.hpp"
#include "solver/star.hpp"
#include "solver/static_envelope.hpp"

namespace twocol {
namespace {

Model model_from(const Parameters& parameters, const Microphysics& microphysics,
                 const StaticEnvelope& envelope, int points) {
  Model model{{coefficients_for(parameters), microphysics, {composition_of(parameters)}}, {}};
  Coefficients& constants = model.problem.constants;
  constants.outer_pressure = envelope.outer_pressure;
  model.state = regrid(model.problem, state_from_layers(envelope.layers), points);
  constants.base.radius = model.state[0][unknown::radius];
  constants.base.mass_above = model.state[0][unknown::mass_above];
  return model;
}

/// The host's points between the base and the photosphere.
std::vector<Layer> host_layers(const Parameters& parameters, const HostStructure& host) {
  std::vector<Layer> layers;
  for (std::size_t i = 0; i < host.radius.size(); ++i) {
    const Layer layer{host.radius[i], host.total_mass - host.mass[i], host.density[i],
                      host.temperature[i], parameters.luminosity};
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

}  // namespace

Model static_model(const Parameters& parameters, const Microphysics& microphysics, int points,
                   double mixing_length) {
  return model_from(parameters, microphysics,
                    static_envelope(parameters, microphysics, mixing_length), points);
}

Model host_model(const Parameters& parameters, const Microphysics& microphysics,
                 const HostStructure& host, int points) {
  StaticEnvelope envelope = static_atmosphere(parameters, microphysics);
  const std::vector<Layer> layers = host_layers(parameters, host);
  envelope.layers.insert(envelope.layers.begin(), layers.begin(), layers.end());
  Model model = model_from(parameters, microphysics, envelope, points);

  // Interpolation loses a little mass. A base so shallow that m = M to rounding says nothing.
  Coefficients& constants = model.problem.constants;
  const double mass = layers.front().mass_above;
  if (mass < 1e-9 * host.total_mass) return model;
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
  return model;
}

}  // namespace twocol
