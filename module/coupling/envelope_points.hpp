// The mean of the two columns as a hydrostatic model.
#pragma once

#include "solver/setup/model.hpp"
#include "solver/setup/point_model.hpp"

namespace twocol {

/// The base, the middle of each cell, and so one point for each zone. The pressure holds up
/// all above, and so includes the turbulent one. Gamma1 is that of gas and radiation.
std::vector<StarPoint> envelope_points(const Model& model);

}  // namespace twocol
