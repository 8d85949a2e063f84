// Brings the deep layers of a pulsating star to thermal balance, which takes them many periods.
#pragma once

#include <Eigen/Core>

#include "solver/newton/newton.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// The change that would carry off the heat which the deep layers gain by this `drift` in each
/// period. It comes from the stationary Jacobian, since the map's own derivative is too inexact.
/// Layers that take over `slowest` periods get only that many periods' worth.
/// Throws ConvergenceError.
Eigen::VectorXd settled_heat(Newton& newton, Model cut, const Eigen::VectorXd& drift, double period,
                             double slowest);

}  // namespace twocol
