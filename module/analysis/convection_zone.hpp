// The extent of convection, judged by the flux that it carries.
#pragma once

#include <vector>

#include "scheme/transport.hpp"

namespace twocol {

/// Radii in cm, all zero if convection carries less than 1e-6 of the luminosity.
struct ConvectionZone {
  double top = 0;        // the outermost face with more than 1 % of the peak convective flux
  double bottom = 0;     // the innermost such face
  double overshoot = 0;  // the innermost face with that much flux of either sign
};

ConvectionZone convection_zone(const State& state, const std::vector<Transport>& transport,
                               double luminosity);

}  // namespace twocol
