// A system with more unknowns a zone than the library has, built by its own kernels.
#pragma once

#include "scheme/assembly/kernels.hpp"

namespace twocol::testing {

/// 16 unknowns with no meaning, each of which reaches two zones either way.
std::unique_ptr<Kernels> sixteen_unknowns();

}  // namespace twocol::testing
