#define TWOCOL_DEVICE_CODE

#include "scheme/assembly/kernel_body.hpp"
#include "scheme/assembly/kernels_on.hpp"

namespace twocol {

std::unique_ptr<Kernels> device_kernels() {
  return std::make_unique<KernelsOn<OnDevice<Kokkos::DefaultExecutionSpace>>>();
}

}  // namespace twocol
