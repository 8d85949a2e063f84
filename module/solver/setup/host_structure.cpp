#include "solver/setup/host_structure.hpp"

#include <fmt/core.h>

#include <cmath>

#include "numerics/error.hpp"

namespace twocol {
namespace {

/// Rounding in a host's mixing must not make each cell a mixture of its own, which is slow.
bool alike(Composition a, Composition b) {
  return std::abs(a.x - b.x) <= 1e-6 && std::abs(a.z - b.z) <= 1e-5 * b.z;
}

Composition composition_in(const HostStructure& host, std::size_t cell, Composition usual) {
  const Composition own{host.cell_x.empty() ? usual.x : host.cell_x[cell],
                        host.cell_z.empty() ? usual.z : host.cell_z[cell]};
  for (const auto& [name, value] : {std::pair{'X', own.x}, {'Z', own.z}}) {
    if (is_fraction(value)) continue;
    throw InputError(fmt::format(
        "the model's {0} must be between 0 and 1, but is {1} at r = {2:.5g} cm; mend it, or give "
        "{0} in its place",
        name, value, host.radius[cell]));
  }
  if (own.x + own.z > 1 + round_off::fraction) {
    throw InputError(fmt::format("X + Z must not exceed 1, but x = {} and z = {} at r = {:.5g} cm",
                                 own.x, own.z, host.radius[cell]));
  }
  return alike(own, usual) ? usual : Composition{std::min(own.x, 1 - own.z), own.z};
}

}  // namespace

Composition HostStructure::surface_composition(Composition usual) const {
  return composition_in(*this, cell_density.size() - 1, usual);
}

std::shared_ptr<const CompositionProfile> HostStructure::layers(Composition usual) const {
  CompositionProfile profile{.layers = {surface_composition(usual)}, .boundaries = {}};
  for (std::size_t k = cell_density.size(); k-- > 0;) {
    const Composition own = composition_in(*this, k, usual);
    if (alike(own, profile.layers.back())) continue;
    profile.layers.push_back(own);
    profile.boundaries.push_back(mass_above[k + 1]);
  }
  if (profile.boundaries.empty()) return nullptr;
  return std::make_shared<CompositionProfile>(std::move(profile));
}

}  // namespace twocol
