// Where a host's mesh lies in the envelope. Both are measured by the mass above.
#pragma once

#include <memory>

#include "solver/setup/model.hpp"

namespace twocol {

struct HostLink {
  std::shared_ptr<const HostStructure> host;  // null if there is none
  /// What the envelope has more than the host above the same gas, in g. Most hosts leave out the
  /// atmosphere, whose mass is as large as that of the layers that drive convection.
  double extra_mass = 0;

  /// Makes the two photospheres the same gas.
  void align(const Model& model);

  /// The host's faces, as heights().
  [[nodiscard]] std::vector<double> heights() const;
};

/// Minus the mass above each face: a Lagrangian coordinate that rises outward and keeps its digits.
std::vector<double> heights(const State& state);

}  // namespace twocol
