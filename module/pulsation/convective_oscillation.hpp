// Whether stationary convection would start to oscillate by itself.
#pragma once

#include <complex>
#include <optional>

#include "solver/setup/model.hpp"

namespace twocol {

/// The sigma of the fastest growing oscillation that is mostly slip between the columns, among
/// those within a few times this angular frequency.
std::optional<std::complex<double>> convective_oscillation(const Parameters& parameters,
                                                           const Model& model, double frequency);

}  // namespace twocol
