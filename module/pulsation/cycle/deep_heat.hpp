// Brings the deep layers of a pulsating star to thermal balance, which takes them many periods.
#pragma once

#include <Eigen/Core>

#include "solver/newton/newton.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// The change that would carry off the heat which the deep layers gain by each of these drifts in a
/// period, according to the stationary Jacobian.
/// Layers that take over `slowest` periods get only that many periods' worth.
/// Throws ConvergenceError.
Eigen::MatrixXd settled_heat(Newton& newton, Model cut, Eigen::MatrixXd drifts, double period,
                             double slowest);

}  // namespace twocol
