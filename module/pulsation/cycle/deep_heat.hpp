// Brings the deep layers of a pulsating star to thermal balance, which takes them many periods.
#pragma once

#include <Eigen/Core>

#include "solver/setup/model.hpp"

namespace twocol {

/// The change that would end this `drift` of the state in each period: K^-1 M drift / period, with
/// the stationary Jacobian K and the inertia M of the deep layers. The map's own derivative is too
/// inexact for it. Layers that take over `slowest` periods get only that many periods' worth.
/// Throws ConvergenceError.
Eigen::VectorXd settled_heat(const Model& cut, const Eigen::VectorXd& drift, double period,
                             double slowest);

}  // namespace twocol
