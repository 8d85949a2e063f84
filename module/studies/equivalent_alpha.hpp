// The mixing length that stands for a star's two columns.
#pragma once

#include "analysis/results.hpp"

namespace twocol {

/// Builds envelopes of mixing-length theory until one has the star's deep adiabat.
Quantity equivalent_alpha(const Envelope& envelope);

}  // namespace twocol
