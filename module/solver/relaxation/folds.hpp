// Continuation of stationary states along a branch that turns back on itself.
#pragma once

#include <functional>

#include "solver/newton/effort.hpp"
#include "solver/setup/model.hpp"

namespace twocol {

/// One stationary problem on the way from one to another.
struct Waypoint {
  Coefficients constants;
  double photosphere_radius = 0;  // cm; if set, the envelope's mass is found to put it there
};

/// From 0 to 1, and smooth a little beyond.
using Path = std::function<Waypoint(double fraction)>;

/// Takes a model that solves path(0) to a solution of path(1). On a coarse grid the branch folds
/// wherever a front or a reversal of the flow passes a cell, so the steps are measured along the
/// branch itself (Allgower & Georg 1990, Ch. 3). Returns false if the branch is lost, and then
/// leaves the model as it was. Throws ConvergenceError or Stopped once the effort is spent.
bool follow_around_folds(Effort& effort, Model& model, const Path& path);

}  // namespace twocol
