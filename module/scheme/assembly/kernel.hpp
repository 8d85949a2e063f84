// The Kokkos functor of the assembly. kernel_body.hpp defines it.
#pragma once

#include "scheme/assembly/arrays.hpp"

namespace twocol {

/// Evaluates the terms of one stage in one row. The last stage also writes out the equations.
template <class Target, Derivatives Wanted>
struct AssemblyKernel {
  KernelData<Target> data;
  int stage;

  TWOCOL_FUNCTION void operator()(int row) const;
};

}  // namespace twocol
