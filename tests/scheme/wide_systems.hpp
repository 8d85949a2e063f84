// Systems with more than 13 unknowns a zone, built by the library's own kernels.
#pragma once

#include "scheme/assembly/kernels.hpp"

namespace twocol::testing {

/// The two columns, with an energy for small eddies in each: 15 unknowns and 19 conserved
/// quantities. The flow carries and drives the eddies, and their pressure acts on the mean flow.
std::unique_ptr<Kernels> columns_with_eddies();

/// 16 unknowns with no meaning, each of which reaches two zones either way.
std::unique_ptr<Kernels> sixteen_unknowns();

}  // namespace twocol::testing
