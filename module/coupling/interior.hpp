// A host's star from its centre outward, with what its oscillations need.
#pragma once

#include <span>

#include "scheme/problem.hpp"
#include "solver/setup/host_structure.hpp"
#include "solver/setup/point_model.hpp"

namespace twocol {

/// Its faces, with no more than a HostStructure knows.
PointModel points_of(const HostStructure& host);

/// Throws InputError unless it reaches the centre, and its values are possible.
void check_interior(const PointModel& star);

/// Fills in what is not known from the gas and opacity of `matter`, and a centre that is near.
PointModel completed(PointModel star, const Problem& matter);

/// By hydrostatic balance, downward from the outermost point.
void integrate_pressure(std::vector<StarPoint>& points);

/// dln(f)/dln(P) at point i, from its neighbours.
double slope_by_pressure(std::span<const StarPoint> points, std::size_t i, double StarPoint::*f);

/// N^2 = g (dln(P)/dr / Gamma1 - dln(rho)/dr) at point i, in hydrostatic balance.
double buoyancy_at(std::span<const StarPoint> points, std::size_t i);

}  // namespace twocol
