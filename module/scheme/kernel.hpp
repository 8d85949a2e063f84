// The Kokkos functor of the assembly. kernel_body.hpp defines it.
#pragma once

#include <vector>

#include "scheme/zone.hpp"

namespace twocol {

/// Evaluates the terms of one stage in one row. The last stage also writes out the equations.
template <class Real, Derivatives Wanted>
struct AssemblyKernel {
  KernelData data;
  int stage;

  KOKKOS_FUNCTION void operator()(int row) const;
};

/// The numbers stored a zone when derivatives are taken.
int differentiated_record_size();

/// The Jacobian's non-zeros, in the order in which the kernel writes them.
std::vector<BlockEntry> jacobian_entries();

}  // namespace twocol
