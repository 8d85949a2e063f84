#pragma once

#include "scheme/assembly/kernels.hpp"

namespace twocol::testing {

/// A device's kernels, layout and copies, in the host's execution space. Needs a running Kokkos.
std::unique_ptr<Kernels> emulated_device();

}  // namespace twocol::testing
