// Periods, growth rates, eigenfunctions and work integrals, by name.
#pragma once

#include "analysis/linear_modes.hpp"
#include "analysis/results.hpp"

namespace twocol {

Results mode_results(const Model& model, const std::vector<LinearMode>& modes);

}  // namespace twocol
