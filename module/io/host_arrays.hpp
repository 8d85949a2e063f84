// From a star's arrays as a host or a file holds them to what the solver may rely on.
#pragma once

#include "solver/host_structure.hpp"

namespace twocol {

inline constexpr int max_host_points = 1'000'000;

/// Takes points in either order and returns them outward, without the centre and without repeated
/// radii. Radii then rise strictly, and masses never fall or pass the total. Throws InputError,
/// naming the array and the point (counted from 1, in the order given).
HostStructure checked_host_structure(const HostStructure& given);

}  // namespace twocol
