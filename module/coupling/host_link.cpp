#include "coupling/host_link.hpp"

#include "numerics/monotone_cubic.hpp"
#include "scheme/photosphere.hpp"

namespace twocol {

void HostLink::align(const Model& model) {
  if (!host || model.state.empty()) return;
  std::vector<double> radii;
  radii.reserve(model.state.size());
  for (const Block& zone : model.state) radii.push_back(zone[unknown::radius]);
  const MonotoneCubic height_at(std::move(radii), twocol::heights(model.state));
  extra_mass = -height_at(photosphere_radius(model.problem, model.state)) -
               MonotoneCubic(host->radius, host->mass_above)(host->photosphere_radius);
}

std::vector<double> HostLink::heights() const {
  std::vector<double> faces = host->mass_above;
  for (double& face : faces) face = -(face + extra_mass);
  return faces;
}

std::vector<double> heights(const State& state) {
  std::vector<double> faces;
  faces.reserve(state.size());
  for (const Block& zone : state) faces.push_back(-zone[unknown::mass_above]);
  return faces;
}

}  // namespace twocol
