// A star or its envelope as another code describes it.
#pragma once

#include <vector>

namespace twocol {

/// All arrays have one entry a point, run outward with rising radius, and are in cgs.
struct HostStructure {
  double total_mass = 0;
  double surface_luminosity = 0;
  double photosphere_radius = 0;
  std::vector<double> radius;
  std::vector<double> mass;  // enclosed
  std::vector<double> density;
  std::vector<double> temperature;
};

}  // namespace twocol
