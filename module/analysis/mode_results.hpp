// Periods, growth rates, eigenfunctions and work integrals, by name.
#pragma once

#include "analysis/results.hpp"
#include "pulsation/linear_modes.hpp"

namespace twocol {

Results mode_results(const Model& model, const std::vector<LinearMode>& modes);

Quantity growth_error_result(std::vector<double> errors);

}  // namespace twocol
