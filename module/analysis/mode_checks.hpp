// How far the linear modes can be trusted.
#pragma once

#include "analysis/results.hpp"
#include "coupling/coupled_envelope.hpp"
#include "pulsation/linear_modes.hpp"

namespace twocol {

/// The errors of their growth, from the same star on another grid, and any growing oscillation of
/// the convection itself. An error that cannot be found is NaN.
Results mode_checks(const CoupledEnvelope& star, const std::vector<LinearMode>& modes);

}  // namespace twocol
