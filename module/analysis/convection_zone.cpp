#include "analysis/convection_zone.hpp"

#include <algorithm>
#include <cmath>

namespace twocol {

ConvectionZone convection_zone(const State& state, const std::vector<Transport>& transport,
                               double luminosity) {
  double peak = 0;
  for (const Transport& face : transport) peak = std::max(peak, face.convective());
  ConvectionZone zone;
  if (peak < 1e-6 * luminosity) return zone;

  for (std::size_t i = state.size(); i-- > 0;) {
    const double flux = transport[i].convective();
    const double radius = state[i][unknown::radius];
    if (std::abs(flux) < 0.01 * peak) continue;
    zone.overshoot = radius;
    if (flux > 0) {
      zone.top = std::max(zone.top, radius);
      zone.bottom = radius;
    }
  }
  return zone;
}

}  // namespace twocol
