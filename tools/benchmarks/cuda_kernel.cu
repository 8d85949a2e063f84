// Compiled, never run: shows that the assembly holds nothing that a GPU cannot execute.
// docs/performance.md gives the command.
#include <Kokkos_Core.hpp>

#include "scheme/kernel_body.hpp"

void assemble_on_device(const twocol::KernelData& data, int stage) {
  Kokkos::parallel_for("twocol", Kokkos::RangePolicy<Kokkos::Cuda>(0, data.rows),
                       twocol::AssemblyKernel<double, twocol::Derivatives::all>{data, stage});
}
