#include "analysis/model_agreement.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/monotone_cubic.hpp"
#include "scheme/photosphere.hpp"
#include "scheme/shells.hpp"

namespace twocol {
namespace {

double logarithmic_at(const std::vector<double>& radii, std::vector<double> values, double radius) {
  for (double& value : values) value = std::log(value);
  return std::exp(MonotoneCubic(radii, std::move(values))(radius));
}

double mass_above(const State& state, double radius) {
  std::vector<double> radii;
  std::vector<double> masses;
  for (const Block& zone : state) {
    radii.push_back(zone[unknown::radius]);
    masses.push_back(zone[unknown::mass_above]);
  }
  return MonotoneCubic(std::move(radii), std::move(masses))(radius);
}

}  // namespace

const HostStructure* loaded_model(const CoupledEnvelope& coupled) {
  const HostStructure* host = coupled.link.host.get();
  if (host == nullptr || coupled.coupling.base || coupled.coupling.profile) return nullptr;
  const Parameters& star = coupled.envelope.parameters();
  const bool is_same =
      star.mass == host->total_mass && star.luminosity == host->surface_luminosity &&
      star.teff == effective_temperature(host->surface_luminosity, host->photosphere_radius);
  return is_same ? host : nullptr;
}

Results model_agreement(const CoupledEnvelope& coupled) {
  const HostStructure* host = loaded_model(coupled);
  if (host == nullptr) return {};
  const auto& [problem, state] = coupled.envelope.model();
  const Base& base = problem.constants.base;
  std::vector<double> radii;
  std::vector<double> densities;
  for (std::size_t i = 0; i < state.size(); ++i) {
    radii.push_back(cell_radius(state, i));
    densities.push_back(column_mean(problem.constants, state[i], unknown::density));
  }
  // The envelope may reach deeper than the model, once modes have moved its base.
  const double bottom = std::max(base.radius, host->radius.front());
  const double mass = bottom > base.radius ? mass_above(state, bottom) : base.mass_above;
  // The fundamental's period is set near 0.8 R.
  const double top = host->photosphere_radius;
  const double probe = std::max(0.8 * top, std::lerp(bottom, top, 0.3));
  return {{"model_mass_ratio",
           "1",
           "mass above the base, over that of the loaded model",
           Location::scalar,
           {mass / MonotoneCubic(host->radius, host->mass_above)(bottom)}},
          {"model_density_ratio",
           "1",
           "density near 0.8 R, over that of the loaded model",
           Location::scalar,
           {logarithmic_at(radii, densities, probe) /
            logarithmic_at(host->radius, host->density, probe)}}};
}

}  // namespace twocol
