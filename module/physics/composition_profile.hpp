// Composition that varies with depth. Convection does not mix it: that is the host's business.
#pragma once

#include <algorithm>
#include <vector>

namespace twocol {

/// Mass fractions of hydrogen and metals; the rest is helium.
struct Composition {
  double x = 0;
  double z = 0;
  friend bool operator==(const Composition&, const Composition&) = default;
};

/// 1 / mu of the fully ionised gas.
inline double ionised_particles(Composition c) { return 0.75 + 1.25 * c.x - 0.25 * c.z; }

/// Uniform layers from the surface inward. The last goes on without end.
struct CompositionProfile {
  std::vector<Composition> layers;
  std::vector<double> boundaries;  // the mass above each, in g; one fewer than the layers

  /// What a cell between these masses above is made of. Jumps are spread over a fifth of the mass
  /// above them: the grid does not resolve them, and must be free to move through them.
  [[nodiscard]] Composition around(double top, double bottom) const {
    return mean(0.9 * top, 1.1 * bottom);
  }

  [[nodiscard]] Composition mean(double top, double bottom) const {
    std::size_t k =
        std::upper_bound(boundaries.begin(), boundaries.end(), top) - boundaries.begin();
    Composition sum = layers[k];
    for (; k < boundaries.size() && boundaries[k] < bottom; ++k) {
      const double share_below = (bottom - boundaries[k]) / (bottom - top);
      sum.x += share_below * (layers[k + 1].x - layers[k].x);
      sum.z += share_below * (layers[k + 1].z - layers[k].z);
    }
    return {std::max(sum.x, 0.0), std::max(sum.z, 0.0)};
  }
};

}  // namespace twocol
