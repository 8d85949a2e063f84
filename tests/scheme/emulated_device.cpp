#include "scheme/emulated_device.hpp"

#include "scheme/assembly/kernel_body.hpp"
#include "scheme/assembly/kernels_on.hpp"

namespace twocol::testing {

std::unique_ptr<Kernels> emulated_device() {
  return std::make_unique<KernelsOn<OnDevice<Kokkos::DefaultHostExecutionSpace>>>(
      two_column_shape());
}

}  // namespace twocol::testing
